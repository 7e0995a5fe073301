// Chapter 5: labels.
#include "api/catalog_calls.hpp"
#include "gdi/catalog/changes.hpp"
#include "gdi/catalog/rewrites.hpp"

using namespace gdi;
using namespace gdi::api;

int GDI_CreateLabel(const char* name, GDI_Database graph_db, GDI_Label* label) {
    return call([&](Session& session) -> Status {
        OpenDatabase* database = nullptr;
        std::string_view trimmed;
        const Status checked = [&]() -> Status {
            GDI_TRY(resolve(session, graph_db, database));
            GDI_TRY(require(label, "label"));
            return read_name(name, trimmed);
        }();
        GDI_TRY(enter_collective(session, "GDI_CreateLabel", checked,
                                 Arguments().add(graph_db).add_bytes(text_bytes(trimmed))));
        LabelId id{};
        GDI_TRY(create_label(*database->database, trimmed, id));
        *label = handle_of(*database, id);
        return {};
    });
}

int GDI_FreeLabel(GDI_Label* label) {
    return free_entry<Label>("GDI_FreeLabel", label, free_label);
}

int GDI_UpdateLabel(const char* name, GDI_Label label) {
    return call([&](Session& session) -> Status {
        OpenDatabase* database = nullptr;
        const Label* entry = nullptr;
        std::string_view trimmed;
        const Status checked = [&]() -> Status {
            GDI_TRY(resolve_own(session, label, database, entry));
            return read_name(name, trimmed);
        }();
        GDI_TRY(enter_collective(session, "GDI_UpdateLabel", checked,
                                 Arguments().add(label).add_bytes(text_bytes(trimmed))));
        return rename_label(*database->database, *entry, trimmed);
    });
}

int GDI_GetLabelFromName(GDI_Label* label, const char* name, GDI_Database graph_db) {
    return find_by_name<Label>(label, name, graph_db);
}

int GDI_GetNameOfLabel(char* name, size_t length, size_t* resultlength, GDI_Label label) {
    return get_name<Label>(name, length, resultlength, label);
}

int GDI_GetAllLabelsOfDatabase(GDI_Label array_of_labels[], size_t count, size_t* resultcount, GDI_Database graph_db) {
    return list_all<Label, GDI_Label>({array_of_labels, count, resultcount}, graph_db);
}
