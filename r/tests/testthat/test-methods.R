# The data of a figure's first layer, once it has been drawn without a complaint.
drawn <- function(figure, layer = 1) {
  testthat::expect_s3_class(figure, "ggplot")
  withr::local_pdf(NULL)
  testthat::expect_silent(print(figure))
  ggplot2::layer_data(figure, layer)
}

test_that("a run is printed, summarized and drawn", {
  sweep <- small_run(nodes_per_side = 100, mean_degree = c(2, 5), beta = c(0, 1, Inf))
  expect_output(print(sweep), "correlation.*seed 1")
  expect_identical(summary(sweep)$pairs_mean, sweep$summary$pairs_mean)
  expect_identical(drawn(plot(sweep, "pairs"), 2)$y, sweep$summary$pairs_mean)
  expect_identical(nrow(drawn(plot(sweep, "joint"))), 600L)
  expect_error(plot(sweep, "beauty"), "is one of: pairs", class = "assortsim_input_error")
  expect_identical(drawn(plot(small_run(nodes_per_side = 50, generations = 3)), 2)$x, c(0, 1, 2))
  decades <- drawn(plot(small_run(nodes_per_side = 50, beta = c(0, 0.1, 1, 10, 100, Inf))), 2)
  expect_equal(decades$x, c(-1.6, -1, 0, 1, 2, 2.6))
  expect_identical(sum(drawn(plot(small_run(nodes_per_side = 50)))$count), 3)
  shard <- small_run(nodes_per_side = 50, shards = 2, shard = 0, out = withr::local_tempfile())
  expect_output(print(shard), "One shard")
})

test_that("a run of evolution draws what has evolved", {
  founders <- data.frame(side = rep(c("F", "M"), 40), attractiveness = 1:80 / 81)
  evolved <- small_run(founders = founders, beta = 0:2, heritability = 0.5, generations = 4)
  last <- evolved$summary[evolved$summary$generation == 3, ]
  expect_identical(drawn(plot(evolved, "mean_trait", along = "beta"), 2)$y, last$mean_trait_mean)
  settled <- small_run(
    nodes_per_side = 40, beta = 0:2, generations = 4, burn_in = 2, during_burn_in = c(beta = 9)
  )
  expect_identical(drawn(plot(settled, "pairs"), 2)$y, settled$averages$pairs_mean)
  collapsed <- small_run(
    nodes_per_side = 40, offspring_spread = c(0.3, 1), generations = 90, measure = "none"
  )
  expect_match(plot(collapsed, "variance_attractiveness")$labels$caption, "Cut off")
})

test_that("demes, and sweeps over networks and rules, are drawn", {
  founders <- data.frame(side = c("F", "M"), site = rep(c("007", "1e3"), each = 20))
  named <- small_run(founders = founders, deme_column = "site", generations = 2)
  expect_identical(unique(named$demes$deme), c("007", "1e3"))
  expect_setequal(drawn(plot(named, "demes"))$y, named$demes$mean_attractiveness)
  ends <- unlist(named$summary[2, c("correlation_mean", "within_deme_correlation_mean")])
  expect_setequal(drawn(plot(named, "likeness"), 4)$x, ends)
  for (layout in c("ring", "grid")) {
    laid_out <- small_run(nodes_per_side = 90, demes = 9, deme_layout = layout)
    expect_identical(nrow(drawn(plot(laid_out, "demes"))), 9L)
  }
  swept <- small_run(nodes_per_side = 40, network = c("regular", "er"), rule = c("product", "similarity"))
  expect_identical(drawn(plot(swept, "pairs"), 2)$y, swept$summary$pairs_mean)
  expect_output(print(swept), "similarity")
})

test_that("a fit is printed, summarized and drawn", {
  fit <- quick_fit(some_couples(), reliability = c(0.7, 0.9), rule = diag(2))
  expect_output(print(fit), "^Partners are.*no choice.*`group_column`")
  expect_identical(unique(summary(fit)$probability), fit$field_rules$probability)
  expect_identical(unique(summary(fit)$rule), c("random", "product", "similarity", "table"))
  bars <- drawn(plot(fit))
  expect_equal(bars$xmax - bars$xmin, c(fit$field_rules$probability, fit$rules$probability))
  expect_identical(drawn(plot(fit, "couples"))$y, some_couples()$husband)
  for (which in c("posterior", "predictive", "sensitivity")) {
    expect_gt(nrow(drawn(plot(fit, which))), 20)
  }
  ideal <- quick_fit(some_couples(), ideal = TRUE)
  expect_null(ideal$field_rules)
  expect_identical(nrow(drawn(plot(ideal))), 3L)
})

test_that("nothing is ranked where no rule fits", {
  for (ideal in c(FALSE, TRUE)) {
    fit <- assort_fit(some_couples(-9), ideal = ideal, simulations = 1800, seed = 1, progress = FALSE)
    expect_match(fit$verdict, "\nNo rule fits")
    # As an earlier release recorded it, and in other words.
    earlier <- fit
    earlier$verdict <- "reworded"
    earlier$record[c("no_rule_fits", "no_ideal_rule_fits")] <- NULL
    expect_true(all(is.na(summary(earlier)$probability)))
    expect_true(all(is.na(summary(fit)[c("probability", "median")])))
    expect_identical(nrow(drawn(plot(fit))), 40L)
    expect_error(plot(fit, "rules"), "is one of: couples")
  }
})

test_that("a description is printed and drawn", {
  couples <- cbind(some_couples(), site = c("007", "<b>"), age = some_couples(-1))
  traits <- list(c("wife", "husband"), c("age.wife", "age.husband"))
  found <- assort_describe(couples, trait_columns = traits, group_column = "site", seed = 1, progress = FALSE)
  pooled <- found$statistics[found$statistics$statistic == "pearson_pooled", c("estimate", "lower", "upper")]
  expected <- cor.test(couples$wife, couples$husband)
  expect_equal(unname(unlist(pooled[1, ])), unname(c(expected$estimate, expected$conf.int)))
  expect_identical(unique(found$statistics$group), c("", "007", "<b>"))
  expect_output(print(found), "age.wife,age.husband +groups_differ")
  expect_setequal(drawn(plot(found))$x, found$statistics$estimate[!is.na(found$statistics$lower)])
})

test_that("every kind of result has a report, which replaces no other file", {
  file <- withr::local_tempfile()
  page_of <- function(result) paste(readLines(assort_report(result, file)), collapse = "\n")
  couples <- cbind(some_couples(), site = rep_len(c("<b>", letters[1:19]), 40))
  fit <- quick_fit(couples, group_column = "site")
  expect_identical(levels(plot(fit, "couples")$data$group)[14], "7 smaller groups")
  page <- page_of(fit)
  expect_match(page, "</h1>\n<figure>[^\n]*\n(<p>[^\n]*\n){2,5}<(h2|aside)>")
  expect_match(page, "&lt;b&gt;", fixed = TRUE)
  expect_match(page_of(assort_describe(some_couples(), progress = FALSE)$folder), "<td>spearman</td><td>40<")
  expect_match(page_of(small_run(nodes_per_side = 50, beta = 0:1)), "data:image/png;base64,iVBOR")
  writeLines("mine", file)
  expect_error(assort_report(fit, file), "not from assortsim", class = "assortsim_input_error")
})

test_that("an inspection prints as the command does", {
  file <- withr::local_tempfile()
  write.csv(some_couples(), file, row.names = FALSE)
  printed <- capture_output(print(assort_inspect(couples = file)))
  expect_identical(paste0(printed, "\n"), command("inspect", "--couples", file))
})

test_that("planned studies are printed and drawn", {
  plan <- assort_power(
    beta = 4, couples = c(30, 90), with_order = TRUE, simulations = 3000, realizations = 50, seed = 1,
    progress = FALSE
  )
  expect_output(print(plan), "The truth is the product rule")
  expect_identical(summary(plan)$with_order, rep(c(FALSE, TRUE), 2))
  bars <- drawn(plot(plan))
  expect_equal((bars$xmax - bars$xmin)[1:4], plan$table$sure_and_right)
})
