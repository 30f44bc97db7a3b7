// The rows of the four histogram tables and of demes.csv, from the tallies of one point and generation.
#pragma once

#include "engine/demes.hpp"
#include "engine/tallies.hpp"
#include "io/csv_writer.hpp"

namespace assortsim::analysis {

inline constexpr std::string_view kJointColumns =
    "generation,attractiveness_a,attractiveness_b,density,density_se";
inline constexpr std::string_view kAttractivenessColumns = "generation,attractiveness,density,density_se";
inline constexpr std::string_view kTimelineColumns = "generation,log10_time,pairs_mean,pairs_se";
inline constexpr std::string_view kDegreeColumns = "generation,degree,degree_max,attractiveness,nodes,mated";
std::string deme_columns(bool with_trait);

// Each writes nothing where no realization contributed.
void write_joint(io::CsvRows& table, io::Cells prefix, const u64* words, u32 realizations);
void write_attractiveness(io::CsvRows& table, io::Cells prefix, const u64* words, u32 realizations,
                          u32 nodes);
void write_timeline(io::CsvRows& table, io::Cells prefix, const u64* words, u32 realizations, double beta);
void write_degree(io::CsvRows& table, io::Cells prefix, const u64* words, u32 classes);
/// Unlike the others, it takes all the words of the layout.
void write_demes(io::CsvRows& table, io::Cells prefix, const u64* words, u32 realizations,
                 const tally::Layout& layout, const Demes& demes);

}  // namespace assortsim::analysis
