#include "formats/graph_file.hpp"

#include "base/hash.hpp"
#include "formats/limits.hpp"
#include "formats/list_scan.hpp"

namespace gdi::formats {
namespace {

class ListCells final : public CellScan {
public:
    ListCells(Input& input, const ListPlan& plan, Entity entity, BadRows bad_rows, size_t columns)
        : list_(input, plan, entity, bad_rows),
          columns_(columns),
          cells_(kBatchRows * columns),
          positions_(kBatchRows) {}

    CellBatch next() override {
        const std::span<const ListRow> rows = list_.next();
        Cell* cell = cells_.data();
        for (size_t i = 0; i < rows.size(); ++i) {
            const ListRow& row = rows[i];
            // The list's reader has trimmed all that is not in quotes.
            *cell++ = {row.source, true};
            if (columns_ > 1) *cell++ = {row.target, true};
            if (columns_ > 2) *cell++ = {row.weight, true};
            if (columns_ > 3) *cell++ = {row.time, true};
            positions_[i] = row.position;
        }
        return {std::span(cells_).first(rows.size() * columns_), std::span(positions_).first(rows.size())};
    }
    Scan& scan() override { return list_.scan(); }
    Status finish(Summary& summary) override { return list_.finish(summary); }

private:
    ListScan list_;
    size_t columns_;
    std::vector<Cell> cells_;
    std::vector<Position> positions_;
};

}  // namespace

Status GraphFile::open() {
    input_ = std::make_unique<Input>();
    return input_->open(path_, {source_.options.encoding}, team_);
}

Status GraphFile::examine(const FilePlan* first, Names& labels) {
    GDI_TRY(open());
    size_ = input_->size();
    head_hash_ = hash_bytes(text_bytes(input_->head()));
    splittable_ = input_->splittable();
    GDI_TRY(plan_file(*input_, source_, first, plan_));
    if (const auto* table = std::get_if<TableLayout>(&plan_.layout))
        inside_quotes_ = starts_inside_quotes(*input_, *table);

    const std::vector<Column>& columns = plan_.header.columns;
    Survey seen{std::vector<Observation>(columns.size()), {}};
    Summary summary;
    if (plan_.header.find(Role::labels) != nullptr || std::any_of(columns.begin(), columns.end(), needs_observing)) {
        GDI_TRY(survey(seen, summary));
    }
    for (const std::string& label : seen.labels.all()) labels.add(label);
    if (labels.all().size() > kMaxLabels) {
        return error(GDI_ERROR_FILE_FORMAT, "{}: more than the limit of {} different labels", input_->name(),
                     kMaxLabels);
    }
    // A graph may have more files than a process can hold open. Only a pipe cannot be opened again.
    if (size_ > 0) close();
    return settle_columns(seen.columns, source_.options, summary, plan_, types_);
}

Status GraphFile::survey(Survey& all, Summary& summary) {
    // Declared columns are checked, and what they give is dropped.
    FilePlan checking = plan_;
    for (Column& column : checking.header.columns) {
        if (column.role != Role::property || !column.declared) continue;
        column.property = 0;
        column.type = *column.declared;
        column.number_style = {source_.options.decimal_mark, plan_.decimal_commas};
        column.date_order = source_.options.date_order.value_or(DateOrder::day_first);
    }
    Survey mine = all;
    input_->begin_pass("examining");
    GDI_TRY(RowScan(scan_cells(), checking, source_.options, {}, &mine).finish(summary));

    Packer out;
    for (const Observation& column : mine.columns) column.pack(out);
    out.put(mine.labels.all().size());
    for (const std::string& label : mine.labels.all()) out.put_text(label);
    for (const Buffer& bytes : team_.share(out.bytes())) {
        Unpacker in(bytes);
        for (Observation& column : all.columns) column.add_part(in);
        for (auto count = in.get<size_t>(); count > 0; --count) all.labels.add(in.get_text());
    }
    return {};
}

std::unique_ptr<CellScan> GraphFile::scan_cells() {
    const bool skip = source_.options.skip_bad_rows;
    if (const auto* table = std::get_if<TableLayout>(&plan_.layout)) {
        return std::make_unique<CsvScan>(*input_, *table, inside_quotes_, bad_rows_for(skip));
    }
    return std::make_unique<ListCells>(*input_, std::get<ListPlan>(plan_.layout), source_.entity, bad_rows_for(skip),
                                       plan_.header.columns.size());
}

Status GraphFile::start(RowLabels labels, std::unique_ptr<RowScan>& scan) {
    if (!input_) GDI_TRY(open());
    if (input_->size() != size_ || input_->splittable() != splittable_ ||
        hash_bytes(text_bytes(input_->head())) != head_hash_) {
        return error(GDI_ERROR_FILE_IN_USE, "{}: the file changed while it was being read", input_->name());
    }
    input_->read_once();
    input_->begin_pass("reading");
    scan = std::make_unique<RowScan>(scan_cells(), plan_, source_.options, std::move(labels), nullptr);
    return {};
}

}  // namespace gdi::formats
