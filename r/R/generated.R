# Written by tools/generate.R from the options of the command. Change those, and not this file.

#' @rdname assort_run
#' @param points A table with a row for each point, in place of lists; `realizations` is then 1, and
#'   histograms are off. A path or a data frame.
#' @param nodes_per_side Nodes on each side (default 10000). A vector.
#' @param mean_degree Mean degree (default 5). A vector.
#' @param beta Selectivity, from 0 to inf (default 1). A vector.
#' @param offspring_spread G, which scales the offspring's sigma (default 1). A vector.
#' @param sex_ratio Side A's share of the 2N nodes (default 0.5). A vector.
#' @param beta_b Side B's own selectivity; with 0, only A chooses (default: beta). A vector.
#' @param founder_mean Mean of the founders' normal distribution (default 0.5). A vector.
#' @param founder_sd Its width before it is cut to \[0, 1\] (default: founders are uniform). A vector.
#' @param time_limit Stop pairing at this model time. A vector.
#' @param generations Rounds of pairing (default 1).
#' @param realizations Realizations at each point of the sweep (default 100).
#' @param seed Any 64-bit unsigned number (default: from the system).
#' @param rule_table Your own rule: a matrix of weights, with side A's attractiveness from 0 to 1 down,
#'   and side B's across. Or a matrix or data frame of weights with side A down, or a function of a and
#'   b.
#' @param rule_steps Its rows and columns are classes of equal width; nothing is interpolated. `TRUE` or
#'   `FALSE`.
#' @param rule The weight of a link (default product): product, similarity, table. A vector. Or a matrix
#'   or data frame of weights with side A down, or a function of a and b.
#' @param network The family (default er): er, regular, exponential, power-law, table, complete. A
#'   vector.
#' @param degree_table Degrees and their probabilities, for `network` table. A path or a data frame.
#' @param exponent Of the power law (default 2.5). A vector.
#' @param degree_correlation Rank correlation of degree and attractiveness, -1 to 1 (default 0). A
#'   vector.
#' @param links Your own network. A path, a data frame, a matrix whose rows are side A, or an igraph
#'   graph.
#' @param links_format auto (default), edges, adjacency, matrix, matrix-market, pajek, graphml, gml or
#'   gexf.
#' @param part The sheet, network or member of a file that has several; a name, or a number from 1.
#' @param link_columns The columns of the two ends, by name or number from 1. A vector of two.
#' @param count_column A column of the links in which 0 means no link.
#' @param encounter_rates How often each pair meets: a column or link attribute, cells for a matrix's, or
#'   repeats to count rows.
#' @param header Whether the links have a header row: auto (default), yes or no.
#' @param separator Of the links: auto (default), comma, tab, semicolon or space.
#' @param hash_lines What lines like #7,b3 are: auto (default), comments or data.
#' @param drop_same_side Leave out links within one side. `TRUE` or `FALSE`.
#' @param separate_ids Confirm that the first end of each link is side A, with its own ids. `TRUE` or
#'   `FALSE`.
#' @param find_sides Links run either way and no sides are given: find them from the links. `TRUE` or
#'   `FALSE`.
#' @param nodes Node table with the columns id, side and attractiveness. A path or a data frame.
#' @param nodes_part As `part`, for the node table.
#' @param id_column The column of ids.
#' @param side_column The column or node attribute of sides.
#' @param attractiveness_column The column or node attribute of attractiveness.
#' @param rescale Bring attractiveness into \[0, 1\]: rank, rank-by-side or minmax.
#' @param missing Attractiveness that is not given: refuse (default), or draw for each realization.
#' @param missing_values Further codes for a missing value, such as -999 or \*. A vector.
#' @param measure Some of efficiency, joint, attractiveness, timeline, degree (all, the default), sides,
#'   ranks, study; or none. A vector.
#' @param histogram_generations Keep histograms and demes.csv for these generations only (default all;
#'   with `heritability`, `burn_in`, `founders` or demes, ten). A vector.
#' @param save_pairs Write pairs.csv. `TRUE` or `FALSE`.
#' @param save_networks Write links.csv and nodes.csv. `TRUE` or `FALSE`.
#' @param out Results folder. In R the default is a temporary folder. Name one to keep the results, or to
#'   resume.
#' @param overwrite Replace the results that are in the folder. `TRUE` or `FALSE`.
#' @param engine auto (default), gpu, cpu, reference or rejection.
#' @param threads CPU threads (default: all that the process may use).
#' @param devices GPUs by number, as in 0,2 (default all). A vector.
#' @param shards Split the run into this many parts (default 1).
#' @param shard The part to run, from 0 (default: from the scheduler).
#' @param checkpoint_seconds How often finished work is committed (default 3).
#' @param from_record Repeat the run of a run.json; other options change it.
#' @param progress Whether to show messages and a progress bar. Neither goes into a knitted page.
#' @param breeding How children come from their parents (default: as the other options imply); paper:
#'   children scatter around the mean of their parents; infinitesimal: as in quantitative genetics, with
#'   `heritability`.
#' @param heritability h^2, which puts the infinitesimal model in the place of the paper's reproduction.
#'   A vector.
#' @param cost s: births fall as exp(-s (trait - optimum)^2 / 2) (default 0). A vector.
#' @param cost_b Side B's own cost (default: cost). A vector.
#' @param optimum The trait that costs least, in standard deviations of the founders (default 0). A
#'   vector.
#' @param benefit gamma: births rise as (ab)^gamma (default 0). A vector.
#' @param choosiness_sd sigma of the founders' log choosiness, which then evolves (default 0). A vector.
#' @param burn_in Generations that run first and are not recorded; also writes averages.csv.
#' @param during_burn_in Other values for those generations, as in beta=0,cost=0.1. Or a named vector, as
#'   in `c(beta = 0)`.
#' @param founders Generation 0 of a drawn network, as a table with the columns side and attractiveness.
#'   A path or a data frame.
#' @param demes Divide the population into so many places. A vector.
#' @param mixing mu: the chance that a link leads elsewhere (default 0.1). A vector.
#' @param migration m: the chance that a birth takes its parents from elsewhere (default 0.1). A vector.
#' @param optimum_spread Delta: the demes' optima run from optimum + Delta to optimum - Delta (default
#'   0). A vector.
#' @param deme_layout Where elsewhere is: islands (default), ring or grid.
#' @param deme_column The column of `nodes` or `founders` that names the demes.
#' @export
assort_run <- function(
    points = NULL,
    nodes_per_side = NULL,
    mean_degree = NULL,
    beta = NULL,
    offspring_spread = NULL,
    sex_ratio = NULL,
    beta_b = NULL,
    founder_mean = NULL,
    founder_sd = NULL,
    time_limit = NULL,
    generations = NULL,
    realizations = NULL,
    seed = NULL,
    rule_table = NULL,
    rule_steps = NULL,
    rule = NULL,
    network = NULL,
    degree_table = NULL,
    exponent = NULL,
    degree_correlation = NULL,
    links = NULL,
    links_format = NULL,
    part = NULL,
    link_columns = NULL,
    count_column = NULL,
    encounter_rates = NULL,
    header = NULL,
    separator = NULL,
    hash_lines = NULL,
    drop_same_side = NULL,
    separate_ids = NULL,
    find_sides = NULL,
    nodes = NULL,
    nodes_part = NULL,
    id_column = NULL,
    side_column = NULL,
    attractiveness_column = NULL,
    rescale = NULL,
    missing = NULL,
    missing_values = NULL,
    measure = NULL,
    histogram_generations = NULL,
    save_pairs = NULL,
    save_networks = NULL,
    out = NULL,
    overwrite = NULL,
    engine = NULL,
    threads = NULL,
    devices = NULL,
    shards = NULL,
    shard = NULL,
    checkpoint_seconds = NULL,
    from_record = NULL,
    progress = TRUE,
    breeding = NULL,
    heritability = NULL,
    cost = NULL,
    cost_b = NULL,
    optimum = NULL,
    benefit = NULL,
    choosiness_sd = NULL,
    burn_in = NULL,
    during_burn_in = NULL,
    founders = NULL,
    demes = NULL,
    mixing = NULL,
    migration = NULL,
    optimum_spread = NULL,
    deme_layout = NULL,
    deme_column = NULL) {
  do_run(as.list(environment()))
}

#' @rdname assort_simulate
#' @inheritParams assort_run
#' @export
assort_simulate <- function(
    points = NULL,
    seed = NULL,
    nodes_per_side = NULL,
    mean_degree = NULL,
    beta = NULL,
    offspring_spread = NULL,
    sex_ratio = NULL,
    beta_b = NULL,
    founder_mean = NULL,
    founder_sd = NULL,
    time_limit = NULL,
    generations = NULL,
    realizations = NULL,
    rule_table = NULL,
    rule_steps = NULL,
    rule = NULL,
    network = NULL,
    degree_table = NULL,
    exponent = NULL,
    degree_correlation = NULL,
    links = NULL,
    links_format = NULL,
    part = NULL,
    link_columns = NULL,
    count_column = NULL,
    encounter_rates = NULL,
    header = NULL,
    separator = NULL,
    hash_lines = NULL,
    drop_same_side = NULL,
    separate_ids = NULL,
    find_sides = NULL,
    nodes = NULL,
    nodes_part = NULL,
    id_column = NULL,
    side_column = NULL,
    attractiveness_column = NULL,
    rescale = NULL,
    missing = NULL,
    missing_values = NULL,
    measure = NULL,
    engine = NULL,
    threads = NULL,
    devices = NULL,
    progress = FALSE,
    breeding = NULL,
    heritability = NULL,
    cost = NULL,
    cost_b = NULL,
    optimum = NULL,
    benefit = NULL,
    choosiness_sd = NULL,
    burn_in = NULL,
    during_burn_in = NULL,
    founders = NULL,
    demes = NULL,
    mixing = NULL,
    migration = NULL,
    optimum_spread = NULL,
    deme_layout = NULL,
    deme_column = NULL) {
  do_simulate(as.list(environment()))
}

#' @rdname assort_describe
#' @inheritParams assort_fit
#' @inheritParams assort_run
#' @param trait_columns Its columns of the two partners' traits. Give it again for each further trait. A
#'   list of vectors of two.
#' @param count_column How many couples a row stands for.
#' @param attractiveness_column Its column of each trait. A vector.
#' @param sample Describe a seeded sample of N couples, with the unmated in proportion.
#' @param permutations Behind each p-value, which is at least 1/(N + 1) (default 9999).
#' @export
assort_describe <- function(
    couples = NULL,
    trait_columns = NULL,
    couples_format = NULL,
    count_column = NULL,
    id_columns = NULL,
    nodes = NULL,
    attractiveness_column = NULL,
    side_column = NULL,
    pair_column = NULL,
    mate_column = NULL,
    id_column = NULL,
    drop_odd_pairs = NULL,
    pairs_only = NULL,
    group_column = NULL,
    levels = NULL,
    missing_values = NULL,
    order_column = NULL,
    sample = NULL,
    permutations = NULL,
    seed = NULL,
    out = NULL,
    overwrite = NULL,
    part = NULL,
    nodes_part = NULL,
    header = NULL,
    separator = NULL,
    hash_lines = NULL,
    threads = NULL,
    progress = TRUE) {
  do_describe(as.list(environment()))
}

#' @rdname assort_fit
#' @inheritParams assort_run
#' @param couples A table with a row for each couple. A path, a data frame or a `table()`.
#' @param trait_columns Its columns of the two partners' traits, unless it has just two. A vector of two.
#' @param couples_format auto (default), rows, or counts: a matrix with side A's values down and side B's
#'   across.
#' @param count_column How many couples a row stands for; or in `links`, where 0 means no link.
#' @param id_columns Both partners' ids, so that a couple that is seen again counts once. A vector of
#'   two.
#' @param nodes Or a table with a row for each individual. A path or a data frame.
#' @param attractiveness_column Its column of the trait.
#' @param side_column Its column of sexes, unless that has a usual name.
#' @param pair_column The column that names each couple; empty for the unmated.
#' @param mate_column Or the column of each one's partner, by id.
#' @param id_column Its column of ids: an individual's rows in one group are averaged.
#' @param drop_odd_pairs Leave out pairs of one sex, or of more than two. `TRUE` or `FALSE`.
#' @param pairs_only Ignore the unmated. `TRUE` or `FALSE`.
#' @param group_column Sites, years or species: mating and ranking happen within each. A vector.
#' @param levels The words of an ordered trait, from least to most attractive. A vector. An ordered
#'   factor brings its own.
#' @param order_column When each couple formed, as numbers or dates; not when it bred.
#' @param sample Fit a seeded sample of N couples, with the unmated in proportion.
#' @param links Who met whom; k is then not estimated. A path, a data frame, a matrix whose rows are side
#'   A, or an igraph graph.
#' @param rule_table A further rule to compare, named table: a matrix of weights, as in run. Or a matrix
#'   or data frame of weights with side A down, or a function of a and b.
#' @param rules The rules to compare with no choice (default product,similarity). A vector.
#' @param prior_beta Log-uniform between the two (default 0.1:20). Two numbers.
#' @param prior_degree Likewise, for the mean number of partners met (default 1:30; for a census 0.1:30).
#'   Two numbers.
#' @param separate_selectivity Estimate side B's selectivity too. `TRUE` or `FALSE`.
#' @param ideal Only the ideal fit, which supposes a study without flaws. `TRUE` or `FALSE`.
#' @param simulations Simulated studies that each fit learns from (default 100000).
#' @param reliability The share of the measured trait's variance that mates respond to (default 0.4:1).
#'   One number, or two for a range.
#' @param shared_variance The share of its variance that partners have in common for no reason of choice
#'   (default 0 in half of the simulations, else 0:0.5). One number, or two for a range.
#' @param detection The chance that an unmated individual is recorded (default 1 in half of the
#'   simulations, else 0.3:1). One number, or two for a range.
#' @param season_share The share of the eventual couples that had formed when pairing stopped (default 1
#'   in half of the simulations, else 0.5:1). One number, or two for a range.
#' @param roaming One whose trait is z standard deviations meets others in proportion to exp(roaming z)
#'   (default 0 in half of the simulations, else 0:0.7). One number, or two for a range.
#' @param order_reliability The share of the recorded dates' variance that is the true order of pairing
#'   (default 0.2:1). One number, or two for a range.
#' @param rule A further rule to compare, named table. Or a matrix or data frame of weights with side A
#'   down, or a function of a and b.
#' @param seasonal_trend The share of the trait's variance that goes with the season, as when the large
#'   arrive or mature first (default 0 in half of the simulations, else 0:0.5). One number, or two for a
#'   range.
#' @param date_bias How much a couple's size brings its recorded date forward, as when the large lay
#'   sooner (default 0 in half of the simulations, else 0:0.5). One number, or two for a range.
#' @param non_breeders The share of each sex that never takes part, is smaller, and is counted among the
#'   unmated (default 0 in half of the simulations, else 0:0.3). One number, or two for a range.
#' @export
assort_fit <- function(
    couples = NULL,
    trait_columns = NULL,
    couples_format = NULL,
    count_column = NULL,
    id_columns = NULL,
    nodes = NULL,
    attractiveness_column = NULL,
    side_column = NULL,
    pair_column = NULL,
    mate_column = NULL,
    id_column = NULL,
    drop_odd_pairs = NULL,
    pairs_only = NULL,
    group_column = NULL,
    levels = NULL,
    missing_values = NULL,
    order_column = NULL,
    sample = NULL,
    links = NULL,
    encounter_rates = NULL,
    rule_table = NULL,
    rule_steps = NULL,
    rules = NULL,
    prior_beta = NULL,
    prior_degree = NULL,
    separate_selectivity = NULL,
    ideal = NULL,
    simulations = NULL,
    seed = NULL,
    out = NULL,
    overwrite = NULL,
    checkpoint_seconds = NULL,
    reliability = NULL,
    shared_variance = NULL,
    detection = NULL,
    season_share = NULL,
    roaming = NULL,
    order_reliability = NULL,
    part = NULL,
    nodes_part = NULL,
    header = NULL,
    separator = NULL,
    hash_lines = NULL,
    links_format = NULL,
    link_columns = NULL,
    drop_same_side = NULL,
    separate_ids = NULL,
    find_sides = NULL,
    engine = NULL,
    threads = NULL,
    devices = NULL,
    rule = NULL,
    progress = TRUE,
    seasonal_trend = NULL,
    date_bias = NULL,
    non_breeders = NULL) {
  do_fit(as.list(environment()))
}

#' @rdname assort_power
#' @inheritParams assort_fit
#' @inheritParams assort_run
#' @param rule The true rule: product, similarity, table, random (default: the table if there is one,
#'   else product). Or a matrix or data frame of weights with side A down, or a function of a and b.
#' @param beta The true selectivity (default 1).
#' @param mean_degree The true mean number of partners met (default 5).
#' @param couples Studies of so many couples. A vector.
#' @param census Censuses of so many of each sex. A vector.
#' @param with_order Each study also with the dates of pairing. `TRUE` or `FALSE`.
#' @param realizations Data sets that are fitted for each study (default 1000).
#' @param nodes Node table with the columns id, side and attractiveness. A path or a data frame.
#' @param side_column The column or node attribute of sides.
#' @param id_column The column of ids.
#' @param links Who meets whom, if the studies will know that. A census is then of all its nodes. A path,
#'   a data frame, a matrix whose rows are side A, or an igraph graph.
#' @param reliability The share of the measured trait's variance that mates respond to (default: no such
#'   flaw, but the fits do not know that). One number, or two for a range.
#' @param shared_variance The share of its variance that partners have in common for no reason of choice
#'   (default: no such flaw, but the fits do not know that). One number, or two for a range.
#' @param detection The chance that an unmated individual is recorded (default: no such flaw, but the
#'   fits do not know that). One number, or two for a range.
#' @param season_share The share of the eventual couples that had formed when pairing stopped (default:
#'   no such flaw, but the fits do not know that). One number, or two for a range.
#' @param roaming One whose trait is z standard deviations meets others in proportion to exp(roaming z)
#'   (default: no such flaw, but the fits do not know that). One number, or two for a range.
#' @param order_reliability The share of the recorded dates' variance that is the true order of pairing
#'   (default: 0.5, but the fits do not know that). One number, or two for a range.
#' @param count_column A column of the links in which 0 means no link.
#' @param seasonal_trend The share of the trait's variance that goes with the season, as when the large
#'   arrive or mature first (default: no such flaw, but the fits do not know that). One number, or two
#'   for a range.
#' @param date_bias How much a couple's size brings its recorded date forward, as when the large lay
#'   sooner (default: no such flaw, but the fits do not know that). One number, or two for a range.
#' @param non_breeders The share of each sex that never takes part, is smaller, and is counted among the
#'   unmated (default: no such flaw, but the fits do not know that). One number, or two for a range.
#' @export
assort_power <- function(
    rule = NULL,
    beta = NULL,
    mean_degree = NULL,
    couples = NULL,
    census = NULL,
    with_order = NULL,
    realizations = NULL,
    nodes = NULL,
    side_column = NULL,
    id_column = NULL,
    links = NULL,
    encounter_rates = NULL,
    rule_table = NULL,
    rule_steps = NULL,
    rules = NULL,
    prior_beta = NULL,
    prior_degree = NULL,
    simulations = NULL,
    seed = NULL,
    out = NULL,
    overwrite = NULL,
    reliability = NULL,
    shared_variance = NULL,
    detection = NULL,
    season_share = NULL,
    roaming = NULL,
    order_reliability = NULL,
    part = NULL,
    nodes_part = NULL,
    header = NULL,
    separator = NULL,
    hash_lines = NULL,
    links_format = NULL,
    link_columns = NULL,
    drop_same_side = NULL,
    separate_ids = NULL,
    find_sides = NULL,
    engine = NULL,
    threads = NULL,
    devices = NULL,
    progress = TRUE,
    count_column = NULL,
    seasonal_trend = NULL,
    date_bias = NULL,
    non_breeders = NULL) {
  do_power(as.list(environment()))
}

#' @rdname assort_inspect
#' @inheritParams assort_fit
#' @inheritParams assort_run
#' @param links Your own network. A path, a data frame, a matrix whose rows are side A, or an igraph
#'   graph.
#' @param nodes Node table with the columns id, side and attractiveness. A path or a data frame.
#' @param count_column A column of the links in which 0 means no link.
#' @param id_column The column of ids.
#' @param side_column The column or node attribute of sides.
#' @param attractiveness_column The column or node attribute of attractiveness.
#' @param seed That of `sample` (default 0).
#' @export
assort_inspect <- function(
    links = NULL,
    nodes = NULL,
    links_format = NULL,
    part = NULL,
    link_columns = NULL,
    count_column = NULL,
    encounter_rates = NULL,
    header = NULL,
    separator = NULL,
    hash_lines = NULL,
    drop_same_side = NULL,
    separate_ids = NULL,
    find_sides = NULL,
    nodes_part = NULL,
    id_column = NULL,
    side_column = NULL,
    attractiveness_column = NULL,
    rescale = NULL,
    missing = NULL,
    missing_values = NULL,
    couples = NULL,
    trait_columns = NULL,
    couples_format = NULL,
    id_columns = NULL,
    pair_column = NULL,
    mate_column = NULL,
    drop_odd_pairs = NULL,
    pairs_only = NULL,
    group_column = NULL,
    levels = NULL,
    order_column = NULL,
    sample = NULL,
    seed = NULL) {
  do_inspect(as.list(environment()))
}

#' @rdname assort_paper
#' @inheritParams assort_run
#' @param figures Some of `"fig1"` to `"fig7"`, `"figS1"` to `"figS5"` and `"weights"` (default all).
#' @param quick Small networks and few realizations: a few seconds, for a look only. `TRUE` or `FALSE`.
#' @export
assort_paper <- function(
    figures = NULL,
    out = NULL,
    quick = NULL,
    seed = NULL,
    overwrite = NULL,
    engine = NULL,
    threads = NULL,
    devices = NULL,
    progress = TRUE) {
  do_paper(as.list(environment()))
}

#' @rdname assort_validate
#' @inheritParams assort_run
#' @param nodes_per_side Nodes on each side (default 300).
#' @param mean_degree Mean degrees of the grid (default 2,5,8). A vector.
#' @param beta Selectivities of the grid (default 0,1,4,100,inf). A vector.
#' @param realizations For each engine and point (default 2000).
#' @param seed Any 64-bit unsigned number (default 1).
#' @param false_alarm_rate The chance that a correct engine fails any test (default 0.001).
#' @param grid_only Test only the grid, and none of the other options of the model. `TRUE` or `FALSE`.
#' @export
assort_validate <- function(
    nodes_per_side = NULL,
    mean_degree = NULL,
    beta = NULL,
    realizations = NULL,
    seed = NULL,
    false_alarm_rate = NULL,
    grid_only = NULL,
    engine = NULL,
    threads = NULL,
    devices = NULL,
    progress = TRUE) {
  do_validate(as.list(environment()))
}

#' @rdname assort_benchmark
#' @inheritParams assort_run
#' @param quick Make the same checks, and time more roughly. `TRUE` or `FALSE`.
#' @export
assort_benchmark <- function(
    quick = NULL,
    engine = NULL,
    threads = NULL,
    devices = NULL,
    progress = TRUE) {
  do_benchmark(as.list(environment()))
}
