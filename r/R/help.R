# The help of the functions in generated.R, but for their arguments.

#' Simulate and fit assortative mating on encounter networks
#'
#' Individuals of two sexes meet on a network, court, and pair by attractiveness. [assort_run()] simulates
#' that, [assort_fit()] says what your own couples tell of how they chose, and [assort_power()] helps to
#' plan a study. `vignette("assortsim")` goes from a field table to a verdict.
#'
#' @section Arguments:
#' Every option of the command is an argument, with `_` for `-`. `NULL` means its default. Where the command
#' takes a list or a range, give a vector. A seed above 2^53 has to be given as text. The same seed gives the
#' same numbers as the command and the Python package do, on any hardware.
#'
#' @section Errors, warnings and interrupts:
#' Bad arguments or data give an error of the class `assortsim_input_error`, before any work. A failure while
#' running has the class `assortsim_run_error`. Warnings have the class `assortsim_warning`. An interrupt
#' saves the finished work; if you gave `out`, the same call then goes on from there.
#'
#' @importFrom ggplot2 .data
#' @keywords internal
"_PACKAGE"

#' Simulate a sweep
#'
#' Simulates populations at every combination of the values that you give, and averages over them.
#'
#' @return A list of the class `assortsim_run`. It has the data frames `summary` and `realizations`;
#'   `averages`, `demes`, `joint`, `attractiveness`, `timeline`, `degree`, `pairs`, `links` and `nodes` where
#'   they were kept; and `seed`, `record` and `folder`. One shard of several has no tables.
#' @seealso [plot.assortsim_run()], and [assortsim-package] for errors and interrupts.
#' @examplesIf !is.null(assort_command(required = FALSE))
#' result <- assort_run(
#'   nodes_per_side = 500, mean_degree = c(2, 8), beta = c(0, 1, 4, Inf), realizations = 20, seed = 1,
#'   progress = FALSE
#' )
#' result
#' plot(result)
#'
#' # A rule of your own: opposites attract.
#' assort_run(rule = function(a, b) abs(a - b), nodes_per_side = 500, realizations = 20, progress = FALSE)
#' @name assort_run
NULL

#' Simulate a table of points
#'
#' Simulates each row of `points`, as for draws from a prior or a sensitivity analysis.
#'
#' @return A data frame with a row for each point, realization and generation, and the seed as its attribute
#'   `seed`. It has the statistics of ranks, unless `measure` says otherwise.
#' @examplesIf !is.null(assort_command(required = FALSE))
#' points <- data.frame(beta = c(0.5, 2, 8), mean_degree = c(3, 5, 8))
#' assort_simulate(points, seed = 1, nodes_per_side = 400)[c("beta", "mean_degree", "correlation")]
#' @name assort_simulate
NULL

#' Show how alike partners are
#'
#' Gives the statistics that a paper on assortative mating reports, for several traits and by group: the
#' correlations of partners, the advantage of the mated, and how the trait goes with the date of pairing. They
#' rest on no model, and so do not say why partners are alike; [assort_fit()] is for that.
#'
#' @return A list of the class `assortsim_describe`, whose data frame `statistics` has each estimate with its
#'   95% interval and p-value. `group` is `""` in the rows for the whole study.
#' @seealso [plot.assortsim_describe()]
#' @examplesIf !is.null(assort_command(required = FALSE))
#' birds <- read.csv(system.file("extdata", "penguins.csv", package = "assortsim"))
#' assort_describe(
#'   nodes = birds, pair_column = "nest", attractiveness_column = c("body_mass_g", "flipper_length_mm"),
#'   group_column = "species", seed = 1, progress = FALSE
#' )
#' @name assort_describe
NULL

#' Fit the model to your couples
#'
#' Says whether your couples look like no choice, like all seeking the best (the product rule), or like
#' seeking like (the similarity rule), and how choosy they are. It allows for the flaws of field data.
#'
#' @return A list of the class `assortsim_fit`. Print it for its `verdict`. The data frames `field_rules`,
#'   `field_estimates` and `field_posterior` are those of the fit that allows for flaws, and `rules`,
#'   `estimates` and `posterior` those of the ideal fit. `record$methods` is a paragraph for your paper.
#' @seealso [plot.assortsim_fit()], [assort_inspect()], and `vignette("assortsim")`.
#' @examplesIf !is.null(assort_command(required = FALSE))
#' birds <- read.csv(system.file("extdata", "penguins.csv", package = "assortsim"))
#' # Leave out `simulations` in earnest. So few give a rough answer.
#' assort_fit(
#'   nodes = birds, pair_column = "nest", attractiveness_column = "body_mass_g", group_column = "species",
#'   simulations = 3000, seed = 1, progress = FALSE
#' )
#' @name assort_fit
NULL

#' Plan a study
#'
#' For a truth that you suppose, says how often each planned study would end with a verdict that is over 90%
#' sure and right, or sure and wrong.
#'
#' @return A list of the class `assortsim_power`, whose data frame `table` has a row for each study.
#' @seealso [plot.assortsim_power()]
#' @examplesIf !is.null(assort_command(required = FALSE))
#' # Leave out `simulations` and `realizations` in earnest.
#' assort_power(
#'   rule = "product", beta = 2, mean_degree = 8, couples = 100, with_order = TRUE,
#'   simulations = 3000, realizations = 100, seed = 1, progress = FALSE
#' )
#' @name assort_power
NULL

#' See how your data are understood
#'
#' Reads a network as [assort_run()] would, or couples as [assort_fit()] would, and does nothing else.
#'
#' @return A list of what was found, with its `notes`. It prints as the command does.
#' @examplesIf !is.null(assort_command(required = FALSE))
#' meetings <- data.frame(female = c("ana", "ana", "bea"), male = c("karl", "leo", "leo"))
#' assort_inspect(meetings)[c("nodes_a", "nodes_b", "links", "max_pairs")]
#' @name assort_inspect
NULL

#' Reproduce the paper
#'
#' Runs the experiments of Dipple et al. (2017), and tests their claims.
#'
#' @return A data frame with a row for each claim. Each experiment is a folder in `out`, which
#'   [assort_load()] opens.
#' @examplesIf !is.null(assort_command(required = FALSE))
#' assort_paper("fig2", quick = TRUE, seed = 1, progress = FALSE)[c("claim", "verdict")]
#' @name assort_paper
NULL

#' Check the engines against each other
#'
#' Tests the fast engine against the independent reference engine, and each GPU against the CPU.
#'
#' @return A list of the class `assortsim_validation`: `passed`, the data frames `comparisons` and
#'   `byte_checks`, and `record`.
#' @examplesIf !is.null(assort_command(required = FALSE))
#' assort_validate(nodes_per_side = 50, mean_degree = 3, beta = 1, grid_only = TRUE, progress = FALSE)
#' @name assort_validate
NULL

#' Check your GPU, and time the engines
#'
#' Runs small jobs that reach every kernel on each GPU, and compares their bytes with the CPU's and with
#' stored checksums. It then times the engines, in under two minutes in all. Without a GPU it times the CPU.
#'
#' @return A list of the class `assortsim_benchmark`: `passed`; the data frames `checks`, `rates` and
#'   `kernels`, in which `device` is `NA` for the CPU; and `record`, which also describes the hardware.
#' @examples
#' \dontrun{
#' assort_benchmark(quick = TRUE)
#' }
#' @name assort_benchmark
NULL
