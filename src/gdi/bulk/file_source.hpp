// What the sources that read a file through src/formats have in common.
#pragma once

#include "formats/summary.hpp"
#include "gdi/bulk/loader.hpp"

namespace gdi::bulk {

template <class Row, class Reader>
class FileSource : public Source<Row> {
public:
    // The reader is open.
    FileSource(Reader& reader, Report& report) : reader_(reader), report_(report) {}

    Status finish() override {
        GDI_TRY(reader_.finish());
        const formats::Summary& summary = reader_.summary();
        report_.skipped += summary.skipped;
        report_.skipped_rows.insert(report_.skipped_rows.end(), summary.skipped_rows.begin(),
                                    summary.skipped_rows.end());
        report_.notices.insert(report_.notices.end(), summary.notices.begin(), summary.notices.end());
        return {};
    }
    std::string where(Position position) const override { return reader_.summary().where(formats::Position{position}); }

protected:
    Reader& reader_;
    Report& report_;
};

}  // namespace gdi::bulk
