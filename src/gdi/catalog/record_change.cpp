#include "gdi/catalog/record_change.hpp"

#include <algorithm>
#include <unordered_set>

#include "gdi/datatypes/convert.hpp"

namespace gdi {
namespace {

Status outgrown(const PropertyType& type) {
    return error(GDI_ERROR_SIZE_LIMIT, "with the new {}, the properties of one vertex or edge would exceed {} bytes",
                 printable(type.name), kMaxRecordsSize);
}

}  // namespace

bool RecordChange::changes_nothing() const {
    if (!conversion_) return false;
    const auto& [from, to, filler] = *conversion_;
    const bool may_cut =
        to.size_rule != GDI_NO_SIZE_LIMIT && (from.size_rule == GDI_NO_SIZE_LIMIT || from.count > to.count);
    return from.datatype == to.datatype && (to.multiple || !from.multiple) && !may_cut && !may_need_filler(from, to);
}

Status RecordChange::convert(Bytes value) {
    const auto& [from, to, filler] = *conversion_;
    size_t kept = value.size() / from.element_size;
    if (to.size_rule != GDI_NO_SIZE_LIMIT) kept = std::min(kept, to.count);
    if (kept > kMaxRecordsSize / to.element_size) return outgrown(to);
    value_.clear();
    GDI_TRY(convert_value(from.datatype, value.first(kept * from.element_size), to.datatype, value_));
    if (to.admits(kept)) return {};
    if (filler.empty()) {
        return error(GDI_ERROR_BUFFER, "a value of {} has only {} of {} elements; pass a default_value to fill it up",
                     printable(from.name), kept, to.count);
    }
    for (; kept < to.count; ++kept) append(value_, filler);
    return {};
}

Status RecordChange::apply(Records records, Buffer& out) {
    out.clear();
    std::unordered_set<std::string> values;
    bool wanted = conversion_.has_value();
    for (const Record record : records) {
        if (record.key != key_) {
            append(out, record.whole);
        } else if (wanted) {
            GDI_TRY(convert(record.value));
            wanted = conversion_->to.multiple;
            if (!wanted || values.emplace(as_text(value_)).second) append_record(out, key_, value_);
        }
        if (conversion_ && out.size() > kMaxRecordsSize) return outgrown(conversion_->to);
    }
    return {};
}

}  // namespace gdi
