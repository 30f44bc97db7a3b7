test_that("a command that is missing or too old says how to get it", {
  withr::local_options(assortsim.command = "/no/such/assortsim")
  expect_error(assort_run(), "not found at /no/such.*scripts/quickstart", class = "assortsim_run_error")
  expect_null(assort_command(required = FALSE))
  local_stand_in("echo 'assortsim 0.1.0 (format 1, stream 1)'")
  expect_error(assort_devices(), "is version 0.1.0, and this package needs.*scripts/quickstart")
  local_stand_in("exit 1")
  expect_error(assort_devices(), "does not answer --version")
})

test_that("every option of the command is an argument", {
  commands <- jsonlite::parse_json(command("options"), simplifyVector = TRUE)
  only_in_one <- list(
    run = c("from", "from_record"), fit = "rule", power = NULL, inspect = NULL, paper = "figures",
    validate = c("fit", "json"), benchmark = "json"
  )
  for (name in names(only_in_one)) {
    ignored <- c("help", "progress", only_in_one[[name]])
    expect_setequal(
      setdiff(names(formals(paste0("assort_", name))), ignored),
      setdiff(chartr("-", "_", commands[[name]]$options$name), ignored)
    )
  }
})

test_that("errors have their classes, speak of arguments, and leave nothing behind", {
  expect_error(assort_run(mean_degree = -1), "`mean_degree` -1 is out", class = "assortsim_input_error")
  expect_error(assort_run(beta = c(1, NA)), "`beta` is empty, NA", class = "assortsim_input_error")
  out <- withr::local_tempfile()
  expect_error(
    assort_fit(data.frame(wife = 1:5, husband = c(1:4, "tall")), out = out),
    "the table given as `couples`, line 6",
    class = "assortsim_input_error"
  )
  expect_false(dir.exists(out))
  expect_error(assort_load(out), "has no run.json", class = "assortsim_input_error")
  local_stand_in("[ $1 = --version ] && echo assortsim 99.0.0 && exit; echo Segmentation fault >&2; exit 139")
  expect_error(assort_run(), "Segmentation fault", class = "assortsim_run_error")
})

test_that("a doubt about the data is a warning, even without progress", {
  doubtful <- rbind(some_couples(), c(-9999, 3))
  expect_warning(fit <- quick_fit(doubtful), "-9999.*`missing_values`", class = "assortsim_warning")
  expect_s3_class(fit, "assortsim_fit")
  expect_warning(assort_inspect(couples = doubtful), class = "assortsim_warning")
  expect_silent(quick_fit(doubtful, missing_values = -9999))
})

test_that("progress shows in a console, and stays out of a knitted page", {
  job <- "invisible(assort_run(nodes_per_side = 50, seed = 1))"
  console <- start_r(job, pty = TRUE)
  shown <- ""
  while (console$is_alive() && !grepl("100/100", shown)) {
    console$poll_io(1000)
    shown <- paste0(shown, console$read_output())
  }
  console$kill()
  expect_match(shown, "[####################] 100%  100/100 realizations", fixed = TRUE)
  expect_match(paste(capture_messages(eval(str2lang(job))), collapse = ""), "engine: ")
  page <- knitr::knit(text = c("```{r, echo = FALSE}", job, "1 + 1", "```"), quiet = TRUE)
  expect_identical(gsub("[\n` ]", "", page), "##[1]2")
})

test_that("an interrupt saves the work, and the same call goes on", {
  out <- withr::local_tempfile()
  job <- sprintf(
    "assort_run(realizations = 3000, measure = 'none', seed = 1, threads = 1, out = '%s', %s)",
    out, c("checkpoint_seconds = 0", "engine = 'cpu'")
  )
  child <- start_r(sprintf("tryCatch(%s, interrupt = function(stop) cat('stopped'))", job[1]), stdout = "|")
  while (child$is_alive() && length(list.files(out, "ckpt$", recursive = TRUE)) == 0) Sys.sleep(0.02)
  child$interrupt()
  expect_identical(child$read_all_output(), "stopped")
  expect_error(assort_load(out), "unfinished")
  said <- capture_messages(resumed <- eval(str2lang(job[2])))
  expect_match(said, "resuming: ", all = FALSE)
  whole <- assort_run(realizations = 3000, measure = "none", seed = 1, progress = FALSE)
  expect_identical(resumed$realizations, whole$realizations)
})

test_that("a benchmark gives its checks and rates as data frames", {
  found <- assort_benchmark(quick = TRUE, engine = "cpu", progress = FALSE)
  expect_true(found$passed)
  expect_setequal(found$rates$engine, c("cpu", "reference"))
  expect_true(all(summary(found)$records_per_second > 0))
  expect_named(found$kernels, c("job", "device", "kernel", "share"))
  expect_output(print(found), "Passed: 10 of 10 checks")
})
