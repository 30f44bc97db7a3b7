# One study, one network and one rule, in each form that R has for them.

test_that("a study is the same in every form", {
  for (seed in 1:3) {
    withr::local_seed(seed)
    study <- data.frame(hers = sample(4, 150, TRUE), his = sample(1 + seed, 150, TRUE))
    words <- c("poor", "fair", "good", "best")
    graded <- data.frame(lapply(study, function(values) factor(words[values], words, ordered = TRUE)))
    forms <- list(
      list(couples = study), list(couples = graded), list(couples = as.matrix(study)),
      list(couples = table(study)), list(couples = xtabs(~ hers + his, graded)),
      list(couples = addmargins(table(study))), list(couples = addmargins(table(graded), 1)),
      list(couples = table(rbind(graded, list(NA, "poor")), useNA = "always")),
      list(couples = table(words[study$hers], words[study$his]), levels = words),
      list(couples = as.data.frame(table(study)), count_column = "Freq"),
      list(couples = cbind(study, note = "\\\"; x"), trait_columns = c("hers", "his"))
    )
    for (form in forms) {
      found <- do.call(assort_inspect, form)
      expect_equal(found$couples, 150)
      expect_equal(found$correlation, cor(study$hers, study$his, method = "spearman"), tolerance = 1e-4)
    }
    of_text <- table(words[study$hers], words[study$his])
    expect_error(assort_inspect(couples = of_text), "`levels`", class = "assortsim_input_error")
  }
})

test_that("a network is the same in every form", {
  skip_if_not_installed("network")
  for (seed in 1:3) {
    withr::local_seed(seed)
    edges <- unique(data.frame(female = sample(11:19, 20, TRUE), male = 30 + sample(1 + seed, 20, TRUE)))
    edges$weight <- seq_len(nrow(edges))
    counts <- table(edges$female, edges$male)
    regrouped <- do.call(rbind, split(edges, edges$female))
    forms <- list(
      list(links = edges), list(links = counts), list(links = unclass(counts)),
      list(links = as.data.frame.matrix(counts)), list(links = regrouped, links_format = "edges"),
      list(links = regrouped, encounter_rates = "weight"),
      list(links = as.matrix(edges), encounter_rates = "weight"),
      list(links = network::network(unclass(counts), bipartite = nrow(counts), directed = FALSE))
    )
    for (form in forms) {
      links <- do.call(assort_run, c(form, realizations = 1, save_networks = TRUE, progress = FALSE))$links
      expect_setequal(paste(links$node_a, links$node_b), paste(edges$female, edges$male))
    }
    expect_error(assort_inspect(links = regrouped), "links_format", class = "assortsim_input_error")
  }
})

tiny_run <- function(...) assort_run(nodes_per_side = 20, realizations = 1, progress = FALSE, ...)

test_that("a rule is the same in every form", {
  for (seed in 1:3) {
    withr::local_seed(seed)
    weights <- matrix(sample(8, 3 * (1 + seed), TRUE) / 8, 3)
    labelled <- structure(weights, dimnames = list(0:2 / 2, round(0:seed / seed, 2)))
    worded <- structure(weights, dimnames = list(letters[1:3], letters[0:seed + 1]))
    forms <- list(weights, labelled, worded, as.data.frame(weights), as.table(worded))
    for (text in lapply(list(labelled, worded), function(table) capture.output(write.csv(table)))) {
      forms <- c(forms, list(
        read.csv(text = text), read.csv(text = text, check.names = FALSE),
        read.csv(text = text, row.names = 1)
      ))
    }
    for (form in forms) expect_equal(tiny_run(rule = form)$rule_table, weights)
    expect_error(tiny_run(rule = as.data.frame(as.table(worded))), "xtabs", class = "assortsim_input_error")
  }
})

test_that("set.seed() decides the seed, but not that of a job that goes on", {
  out <- withr::local_tempdir()
  first <- withr::with_seed(7, tiny_run(out = out))$seed
  expect_identical(withr::with_seed(7, tiny_run())$seed, first)
  expect_false(identical(withr::with_seed(8, tiny_run())$seed, first))
  expect_identical(withr::with_seed(8, tiny_run(out = out))$seed, first)
})

test_that("shards that keep one table at once leave it whole", {
  from <- withr::local_tempfile(lines = as.character(1:2e5))
  for (attempt in 1:5) {
    to <- withr::local_tempfile()
    parallel::mclapply(1:2, function(shard) copy_whole(from, to), mc.cores = 2)
    expect_identical(file.size(to), file.size(from))
  }
})
