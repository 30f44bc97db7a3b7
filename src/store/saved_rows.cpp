#include "store/saved_rows.hpp"

namespace assortsim {
namespace {

using io::Cells;

/// Gathers the items of one table into chunks for the pipeline. `format(rows, item, place)` adds the cells of
/// an item that is at that place within its generation. It may be called after this writer is gone.
template <class Item, class Format>
class ChunkWriter {
 public:
  ChunkWriter(io::CsvWriter* table, const PointCells& point, RowPipeline& pipeline, Format format)
      : table_(table), point_(point), pipeline_(pipeline), format_(format) {}

  /// `cells` begin each row.
  void add(const std::string& cells, std::span<const Item> items) {
    for (size_t first = 0; first < items.size();) {
      const size_t count = lesser(items.size() - first, kChunkItems - chunk_.items.size());
      chunk_.stretches.push_back({cells, static_cast<u32>(first), static_cast<u32>(count)});
      chunk_.items.insert(chunk_.items.end(), &items[first], &items[first] + count);
      first += count;
      if (chunk_.items.size() == kChunkItems) flush();
    }
  }

  void flush() {
    if (chunk_.items.empty()) return;
    pipeline_.add({table_}, [chunk = std::exchange(chunk_, {}), last = point_.last,
                             format = format_](std::span<io::CsvRows> all) {
      io::CsvRows& rows = all[0];
      rows.set_last_cells(last);
      const Item* item = chunk.items.data();
      for (const auto& [cells, first_place, count] : chunk.stretches) {
        for (u32 i = 0; i < count; ++i) {
          rows.cells(Cells{cells});
          format(rows, *item++, first_place + i);
          rows.end_row();
        }
      }
    });
  }

 private:
  static constexpr size_t kChunkItems = 2 * RowPipeline::kRowsForTask;  ///< these rows are short

  struct Chunk {
    struct Stretch {
      std::string cells;
      u32 first_place;
      u32 count;
    };
    std::vector<Stretch> stretches;
    std::vector<Item> items;
  };

  io::CsvWriter* table_;
  const PointCells& point_;
  RowPipeline& pipeline_;
  Format format_;
  Chunk chunk_;
};

template <class Item, class Format>
ChunkWriter<Item, Format> chunks_of(io::CsvWriter* table, const PointCells& point, RowPipeline& pipeline,
                                    Format format) {
  return {table, point, pipeline, format};
}

}  // namespace

void write_saved_rows(const StoredRun& run, size_t index, size_t variant, const PointCells& point,
                      const SavedTables& tables, RowPipeline& pipeline) {
  const Experiment& experiment = run.plan.experiments[index];
  const auto& outline = run.plan.inputs.outline;
  const auto node_cell = [&outline](io::CsvRows& rows, size_t side, u32 node) {
    outline ? rows.cells((*outline->labels)[side][node]) : rows.cells(node);
  };
  auto pairs =
      chunks_of<SavedPair>(tables.pairs, point, pipeline, [=](io::CsvRows& rows, const SavedPair& pair, u32) {
        node_cell(rows, 0, pair.node_a);
        node_cell(rows, 1, pair.node_b);
        rows.cells(pair.attractiveness_a, pair.attractiveness_b, pair.log10_time);
      });
  auto links =
      chunks_of<SavedLink>(tables.links, point, pipeline,
                           [node_cell, &outline](io::CsvRows& rows, const SavedLink& link, u32 place) {
                             node_cell(rows, 0, link.node_a);
                             node_cell(rows, 1, link.node_b);
                             if (outline && outline->encounter_rates)
                               rows.cells((*outline->encounter_rates)[place]);
                           });
  const u32 nodes_a = experiment.network.nodes_a;
  const Demes& demes = experiment.network.demes;
  const model::DemeMap map = demes.map(nodes_a, experiment.network.nodes_b);
  auto nodes =
      chunks_of<double>(tables.nodes, point, pipeline, [=](io::CsvRows& rows, double value, u32 node) {
        node_cell(rows, node < nodes_a ? 0 : 1, node < nodes_a ? node : node - nodes_a);
        rows.cells(Cells{node < nodes_a ? "A" : "B"}, value);
        if (demes.count > 0) rows.cells(std::string_view(demes.name_of(map.deme_of(node, nodes_a))));
      });

  StoredRows<Record> record_rows(run, index, variant, Section::records);
  StoredRows<SavedPair> pair_rows(run, index, variant, Section::pairs);
  StoredRows<SavedLink> link_rows(run, index, variant, Section::links);
  StoredRows<double> node_rows(run, index, variant, Section::attractiveness);
  const Batch all = run.plan.realizations(index);
  for (u32 member = 0; member < all.count; ++member) {
    const auto records = record_rows.next();
    const auto stored_pairs = pair_rows.next();
    const auto stored_links = link_rows.next();
    const auto stored_nodes = node_rows.next();
    for (u32 generation = 0; generation < records.size() && records[generation].reached != 0; ++generation) {
      const std::string cells = fmt::format("{},{},{}", point.first, all.realization(member),
                                            experiment.first_generation + generation);
      // Each generation has the same room, of which it fills the beginning.
      const auto filled = [&](auto stored, size_t count) {
        const size_t room = stored.size() / records.size();
        return stored.subspan(generation * room, lesser(count, room));
      };
      pairs.add(cells, filled(stored_pairs, records[generation].pairs));
      links.add(cells, filled(stored_links, records[generation].links));
      nodes.add(cells, filled(stored_nodes, experiment.network.nodes()));
    }
  }
  pairs.flush();
  links.flush();
  nodes.flush();
}

}  // namespace assortsim
