# A sweep and a fit from R, with no packages: Rscript analysis.R [FOLDER]
# It calls the command, which has to be on the PATH, and reads its CSV files.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
penguins <- file.path(if (length(script)) dirname(script) else ".", "penguins.csv")
out <- c(commandArgs(trailingOnly = TRUE), "analysis")[1]

assortsim <- function(...) {
  if (system2("assortsim", shQuote(c(...))) != 0) stop("assortsim failed; its message is above")
}
read_result <- function(folder, table) read.csv(file.path(out, folder, paste0(table, ".csv")))

# How alike do partners become, as they get choosier and meet more?
assortsim("run", "-N", 1000, "-k", "2,5,10", "-b", "0.125:16:x2", "-r", 100, "--seed", 1, "-o", file.path(out, "sweep"))
sweep <- read_result("sweep", "summary")

# What do the penguins' body masses say, within each species?
assortsim("fit", "--nodes", penguins, "--pair-column", "nest", "--attractiveness-column", "body_mass_g",
          "--group-column", "species", "--seed", 1, "-o", file.path(out, "fit"))
rules <- read_result("fit", "rules")
posterior <- read_result("fit", "posterior")
print(read_result("fit", "estimates"), digits = 2)

pdf(file.path(out, "analysis.pdf"), width = 11, height = 3.8)
par(mfrow = c(1, 3), las = 1, bty = "l")
colours <- c("#0072B2", "#D55E00", "#009E73")

by_degree <- split(sweep, sweep$mean_degree)
plot(correlation_mean ~ beta, sweep, type = "n", log = "x", xlab = "selectivity", ylab = "couple correlation")
for (i in seq_along(by_degree)) lines(correlation_mean ~ beta, by_degree[[i]], type = "o", pch = 14 + i, col = colours[i])
legend("topleft", paste("k =", names(by_degree)), col = colours, pch = 15:17, bty = "n")

barplot(rules$probability, names.arg = rules$rule, ylim = c(0, 1), ylab = "probability", main = "Penguins: which rule?")

plot(mean_degree ~ beta, subset(posterior, rule == "product"), log = "xy", pch = 20, col = colours[1],
     xlab = "selectivity", ylab = "partners met", main = "If it is the product rule")
invisible(dev.off())
cat("The figure is", file.path(out, "analysis.pdf"), "\n")
