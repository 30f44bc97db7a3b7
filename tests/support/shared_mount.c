// Preloaded, it makes each folder with "bucket" in its path behave as one mountpoint-s3 mount that several
// processes share: no renaming, no links, and a file has either readers or one writer. An upload takes 50 ms.
// With BUSY_IS_STALE, a file that is in use gives ESTALE in place of EPERM.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static char uploads[4096];  // by descriptor

static int fail(int error) { return errno = error, -1; }

int rename(const char* from, const char* to) { return fail(ENOSYS); }
int link(const char* from, const char* to) { return fail(EPERM); }

int open(const char* path, int flags, ...) {
  int (*real_open)(const char*, int, ...) = dlsym(RTLD_NEXT, "open");
  va_list more;
  va_start(more, flags);
  const int mode = va_arg(more, int);
  va_end(more);
  struct stat status;
  const int existed = !stat(path, &status);
  if (!strstr(path, "bucket") || (existed && S_ISDIR(status.st_mode))) return real_open(path, flags, mode);

  const int file = real_open(path, flags & ~O_TRUNC, mode);
  if (file < 0) return file;
  const int writes = !existed || (flags & O_TRUNC);
  struct flock lock = {.l_type = writes ? F_WRLCK : F_RDLCK};
  if (fcntl(file, F_OFD_SETLK, &lock) || ((flags & O_TRUNC) && ftruncate(file, 0)))
    return close(file), fail(getenv("BUSY_IS_STALE") ? ESTALE : EPERM);
  uploads[file] = writes;
  return file;
}

int fsync(int file) {
  if (uploads[file]) usleep(50000);
  return uploads[file] = 0;
}
