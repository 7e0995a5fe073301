#include "gdi/transactions/element_edits.hpp"

#include "gdi/datatypes/convert.hpp"

namespace gdi {
namespace {

const char* noun_of(const Element& element) {
    return element.is_vertex ? "vertex" : "edge";
}

Status check_id_is_free(Transaction& transaction, const Element& element, LabelId label, Bytes id) {
    bool taken = false;
    GDI_TRY(transaction.ids().is_taken({label, id}, element, taken));
    if (!taken) return {};
    return error(GDI_ERROR_NON_UNIQUE_ID, "the label {} already has the ID {}",
                 printable(transaction.database().catalog().labels.find(label)->name), printable(as_text(id)));
}

// Call after the labels or the ID have changed.
Status identity_changed(Transaction& transaction, Element& element) {
    const Attributes attributes{element.identity.now(), {}};
    const Bytes id = attributes.id();
    if (id.empty()) return {};
    transaction.ids().note(element, IdHash(id));
    if (!element.is_vertex || !attributes.has(LabelId::none)) return {};
    bool taken = false;
    GDI_TRY(transaction.ids().is_taken({LabelId::none, id}, element, taken));
    if (!taken) return {};
    return error(GDI_WARNING_NON_UNIQUE_ID, "several vertices without a label now have the ID {}",
                 printable(as_text(id)));
}

// One change to the values of one property type.
class PropertyEdit {
public:
    PropertyEdit(Transaction& transaction, Element& element, const PropertyType& type)
        : transaction_(transaction), element_(element), type_(type), part_(element.part_for(type.id)) {}

    Status begin() {
        GDI_TRY(transaction_.check_writable());
        if (is_degree(type_.id)) {
            return error(GDI_ERROR_READ_ONLY_PROPERTY_TYPE, "{} follows from the edges and cannot be set", type_.name);
        }
        return part_.loaded() ? Status() : load_properties(transaction_, element_);
    }

    Status begin_single() {
        GDI_TRY(begin());
        if (!type_.multiple) return {};
        return error(GDI_ERROR_WRONG_TYPE, "the property type {} has multiple entities; name the value to change",
                     printable(type_.name));
    }

    Status to_bytes(Value value, Bytes& bytes) const {
        if (value.data == nullptr && value.count > 0) return error(GDI_ERROR_BUFFER, "the value is null");
        if (value.count > kMaxRecordsSize / type_.element_size) return too_large();
        bytes = bytes_at(value.data, value.count * type_.element_size);
        return {};
    }

    Status to_new_bytes(Value value, Bytes& bytes) const {
        if (!type_.admits(value.count)) return type_.wrong_count(value.count);
        if (type_.id == PropertyId::id && value.count == 0) {
            return error(GDI_ERROR_SIZE_LIMIT, "an ID has at least one byte; remove the property to have none");
        }
        GDI_TRY(to_bytes(value, bytes));
        return check_value(type_.datatype, bytes);
    }

    std::optional<Record> any() const { return Records(part_.now()).find(type_.id); }
    std::optional<Record> find(Bytes value) const { return Records(part_.now()).find(type_.id, value); }

    // Adds the value, in place of `old` if there is one.
    Status store(const std::optional<Record>& old, Bytes value) {
        if (old && same_bytes(old->value, value)) return {};
        if (part_.now().size() - (old ? old->whole.size() : 0) + record_size(value.size()) > kMaxRecordsSize) {
            return too_large();
        }
        if (type_.id == PropertyId::id) {
            for (const Record record : Records(part_.now())) {
                if (record.key.is_label()) GDI_TRY(check_id_is_free(transaction_, element_, record.key.label(), value));
            }
        }
        if (old) {
            const Record copy = in_edited_copy(*old);
            replace_record(part_.edit(), copy, value);
        } else {
            append_record(part_.edit(), type_.id, value);
        }
        return finish();
    }

    Status erase(const Record& record) {
        const Record copy = in_edited_copy(record);
        erase_record(part_.edit(), copy);
        return finish();
    }

    Status erase_all() {
        erase_records(part_.edit(), type_.id);
        return finish();
    }

    Status absent() const {
        return error(GDI_ERROR_NO_PROPERTY, "the {} has no such property of type {}", noun_of(element_),
                     printable(type_.name));
    }

private:
    Record in_edited_copy(const Record& record) {
        const auto offset = record.whole.data() - part_.now().data();
        return *Records::Iterator(part_.edit().data() + offset);
    }

    Status finish() {
        transaction_.touch(element_);
        return type_.id == PropertyId::id ? identity_changed(transaction_, element_) : Status();
    }

    Status too_large() const {
        return error(GDI_ERROR_SIZE_LIMIT, "the properties of one {} take at most {} bytes", noun_of(element_),
                     kMaxRecordsSize);
    }

    Transaction& transaction_;
    Element& element_;
    const PropertyType& type_;
    Part& part_;
};

}  // namespace

Status add_label(Transaction& transaction, Element& element, const Label& label) {
    GDI_TRY(transaction.check_writable());
    const Attributes attributes{element.identity.now(), {}};
    if (label.id == LabelId::none || attributes.has(label.id)) return {};
    if (const Bytes id = attributes.id(); !id.empty()) GDI_TRY(check_id_is_free(transaction, element, label.id, id));
    append_record(element.identity.edit(), label.id);
    transaction.touch(element);
    return identity_changed(transaction, element);
}

Status remove_label(Transaction& transaction, Element& element, const Label& label) {
    GDI_TRY(transaction.check_writable());
    if (!Records(element.identity.now()).find(label.id)) return {};
    erase_records(element.identity.edit(), label.id);
    transaction.touch(element);
    return identity_changed(transaction, element);
}

Status add_property(Transaction& transaction, Element& element, const PropertyType& type, Value value) {
    PropertyEdit edit(transaction, element, type);
    Bytes bytes;
    GDI_TRY(edit.begin());
    GDI_TRY(edit.to_new_bytes(value, bytes));
    if (edit.find(bytes)) return {};
    if (!type.multiple && edit.any()) {
        return error(GDI_ERROR_PROPERTY_TYPE_EXISTS, "the {} already has its one property of type {}; update or set it",
                     noun_of(element), printable(type.name));
    }
    return edit.store(std::nullopt, bytes);
}

Status set_property(Transaction& transaction, Element& element, const PropertyType& type, Value value) {
    PropertyEdit edit(transaction, element, type);
    Bytes bytes;
    GDI_TRY(edit.begin_single());
    GDI_TRY(edit.to_new_bytes(value, bytes));
    return edit.store(edit.any(), bytes);
}

Status update_property(Transaction& transaction, Element& element, const PropertyType& type, Value value) {
    PropertyEdit edit(transaction, element, type);
    Bytes bytes;
    GDI_TRY(edit.begin_single());
    GDI_TRY(edit.to_new_bytes(value, bytes));
    const auto old = edit.any();
    return old ? edit.store(old, bytes) : edit.absent();
}

Status replace_value(Transaction& transaction, Element& element, const PropertyType& type, Value from, Value to) {
    PropertyEdit edit(transaction, element, type);
    Bytes old_bytes;
    Bytes new_bytes;
    GDI_TRY(edit.begin());
    GDI_TRY(edit.to_bytes(from, old_bytes));
    GDI_TRY(edit.to_new_bytes(to, new_bytes));
    const auto old = edit.find(old_bytes);
    if (!old) return edit.absent();
    if (edit.find(new_bytes)) {
        return error(GDI_ERROR_PROPERTY_EXISTS, "the {} already has the new value of {}", noun_of(element),
                     printable(type.name));
    }
    return edit.store(old, new_bytes);
}

Status remove_value(Transaction& transaction, Element& element, const PropertyType& type, Value value) {
    PropertyEdit edit(transaction, element, type);
    Bytes bytes;
    GDI_TRY(edit.begin());
    GDI_TRY(edit.to_bytes(value, bytes));
    const auto old = edit.find(bytes);
    return old ? edit.erase(*old) : Status();
}

Status remove_properties(Transaction& transaction, Element& element, const PropertyType& type) {
    PropertyEdit edit(transaction, element, type);
    GDI_TRY(edit.begin());
    return edit.any() ? edit.erase_all() : Status();
}

}  // namespace gdi
