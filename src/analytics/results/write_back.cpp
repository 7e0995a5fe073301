#include "analytics/results/write_back.hpp"

#include "analytics/projection/id_order.hpp"
#include "gdi/bulk/vertex_rewrite.hpp"
#include "gdi/datatypes/convert.hpp"
#include "gdi/datatypes/datatype.hpp"

namespace gdi::analytics {
namespace {

class ResultWrite final : public Change, private VertexEditor {
public:
    // The type is looked up by its name, and made if there is none.
    ResultWrite(const Projection& projection, PropertyType wanted, const std::function<Bytes(Index)>& value_of)
        : projection_(projection),
          database_(projection.database()),
          type_(std::move(wanted)),
          value_of_(value_of),
          rewrite_(database_, *this, VertexRewrite::Scope::properties) {}

    Status run() { return write_collectively(database_, "writing a result", text_bytes(type_.name), *this); }

    Status stage() override {
        GDI_TRY(find_or_make_type());
        indices_.assign(database_.pool().local_frontier().primaries, kNoIndex);
        for (Index vertex = 0; vertex < projection_.size(); ++vertex) {
            indices_[projection_.pointer(vertex).block()] = vertex;
        }
        GDI_TRY(rewrite_.stage());
        if (found_ == projection_.size()) return {};
        return error(GDI_ERROR_VERTEX, "a vertex has been deleted since the projection was made; make a new one");
    }
    void apply(bgdl::Version version) override { rewrite_.apply(version); }
    void undo() override {
        rewrite_.undo();
        if (made_type_) database_.catalog().properties.remove(type_.id);
    }

private:
    Status find_or_make_type() {
        const PropertyType* known = database_.catalog().properties.find(type_.name);
        if (known == nullptr) {
            // Straight into the catalog, so that it is saved with the values or not at all.
            type_.element_size = find_datatype(type_.datatype)->size;
            GDI_TRY(database_.catalog().properties.add(type_, known));
            made_type_ = true;
        }
        if (known->id < PropertyId::first_own) {
            return error(GDI_ERROR_READ_ONLY_PROPERTY_TYPE, "{} is predefined and cannot hold a result", known->name);
        }
        if (known->datatype != type_.datatype) {
            return error(GDI_ERROR_PROPERTY_TYPE, "the property {} has the datatype {}, and this result needs {}",
                         printable(known->name), find_datatype(known->datatype)->name,
                         find_datatype(type_.datatype)->name);
        }
        type_ = *known;
        return {};
    }

    bool selects(LocalVertex& vertex) override {
        const Index index = indices_[vertex.pointer().block()];
        const bool same = index != kNoIndex && projection_.serial(index) == vertex.header().serial;
        found_ += same ? 1 : 0;
        return same;
    }

    Status edit(Vertex& vertex) override {
        const Bytes value = value_of_(indices_[vertex.pointer.block()]);
        const size_t count = value.size() / type_.element_size;
        if (!type_.admits(count)) return type_.wrong_count(count);
        GDI_TRY(check_value(type_.datatype, value));
        Buffer& records = vertex.properties.edit();
        erase_records(records, type_.id);
        if (records.size() + record_size(value.size()) > kMaxRecordsSize) {
            return error(GDI_ERROR_SIZE_LIMIT, "with {}, a vertex's properties would exceed {} bytes",
                         printable(type_.name), kMaxRecordsSize);
        }
        append_record(records, type_.id, value);
        return {};
    }

    const Projection& projection_;
    Database& database_;
    PropertyType type_;
    const std::function<Bytes(Index)>& value_of_;
    VertexRewrite rewrite_;
    // By block.
    Array<Index> indices_;
    Index found_ = 0;
    bool made_type_ = false;
};

}  // namespace

Status write_property(const Projection& projection, const PropertyType& type,
                      const std::function<Bytes(Index)>& value_of) {
    return ResultWrite(projection, type, value_of).run();
}

Status write_result(const Projection& projection, const Values& values, std::string_view property) {
    PropertyType type{std::string(trimmed_name(property))};
    return std::visit(
        [&]<class Own>(const Own& own) {
            if constexpr (std::is_same_v<Own, Categories>) {
                type.datatype = GDI_CHAR;
                return write_property(projection, type,
                                      [&](Index vertex) { return text_bytes(own.names[own.numbers[vertex]]); });
            } else if constexpr (std::is_same_v<Own, Ordinals>) {
                type.datatype = GDI_CHAR;
                const std::vector<std::string> names = projection.id_order().names_of(own);
                return write_property(projection, type, [&](Index vertex) { return text_bytes(names[vertex]); });
            } else {
                type.datatype = std::is_same_v<Own, Integers> ? GDI_INT64_T : GDI_DOUBLE;
                type.size_rule = GDI_FIXED_SIZE;
                type.count = 1;
                return write_property(projection, type, [&](Index vertex) { return bytes_of(own[vertex]); });
            }
        },
        values);
}

}  // namespace gdi::analytics
