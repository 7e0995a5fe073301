// What tags, classes and messages are in each schema.
#include "bi2.hpp"

#include <chrono>
#include <gdi/projection.hpp>

#include "tag_counts.hpp"
#include "together.hpp"

namespace gdi::queries {
namespace {

constexpr int64_t kWindowDays = 100;

// Since 1970. The calendar repeats every 400 years, and std::chrono's ends before GDI's.
int64_t day_number(Date::Fields date) {
    constexpr int64_t kDaysIn400Years = 146'097;
    const std::chrono::sys_days early =
        std::chrono::year(date.year % 400) / std::chrono::month(date.month) / std::chrono::day(date.day);
    return early.time_since_epoch().count() + date.year / 400 * kDaysIn400Years;
}

int64_t utc_day_number(const Datetime& moment) {
    const Time::Fields time = moment.time().fields();
    const int zone = moment.zone();
    const std::chrono::minutes since_midnight((time.hour - zone / 100) * 60 + time.minute - zone % 100);
    return day_number(moment.date().fields()) + std::chrono::floor<std::chrono::days>(since_midnight).count();
}

class Bi2Query {
public:
    Bi2Query(GDI_Database database, GDI_Transaction transaction, const Bi2Request& request, Bi2Result& result)
        : database_(database), transaction_(database, transaction), request_(request), result_(result) {
        Date::Fields date;
        check(GDI_GetDate(&date.year, &date.month, &date.day, &request.date));
        first_day_ = day_number(date);
    }

    void run_on_ldbc() {
        const Label tag_class = label("TagClass");
        const Label tag = label("Tag");
        const auto name = property<std::string>("name", "a text");
        const auto created = property<Datetime>("creationDate", "a datetime");
        // Forums have tags and a creationDate too.
        std::vector<Label> message_labels;
        for (const char* kind : {"Message", "Post", "Comment"}) {
            if (const std::optional<Label> found = find_label(kind)) message_labels.push_back(*found);
        }
        const auto window_of = [&](Vertex message) {
            const std::vector<Label> labels = message.labels();
            if (std::ranges::find_first_of(labels, message_labels) == labels.end()) return Window::neither;
            const std::optional<Datetime> moment = message.get(created);
            return moment ? window_of_day(utc_day_number(*moment)) : Window::neither;
        };

        const std::vector<Vertex> classes = own_vertices(tag_class, name);
        if (allreduce(classes.size()) == 0) throw Error(GDI_ERROR_VERTEX, "no TagClass has that name");
        const Constraint has_tag(database_, has(label("hasTag")));
        count({database_, transaction_, has_tag, window_of, [&](Vertex one) { return one.get(name).value_or(""); }},
              own_tags(classes, tag));
    }

    void run_on_generated() {
        const std::optional<Label> tag_class = find_label(request_.tag_class);
        if (!tag_class) throw Error(GDI_ERROR_LABEL, "in a generated graph it must be a label, such as Label0");
        const auto day = property<uint64_t>("property0", "a uint64");
        const auto window_of = [&, origin = day_number({2010, 1, 1})](Vertex message) {
            const uint64_t days = message.get(day).value_or(UINT64_MAX);
            return days <= UINT32_MAX ? window_of_day(origin + static_cast<int64_t>(days)) : Window::neither;
        };
        count({database_, transaction_, {}, window_of, [](Vertex one) { return one.id(); }},
              own_vertices(*tag_class, std::nullopt));
    }

private:
    std::optional<Label> find_label(const std::string& name) const {
        GDI_Label found = GDI_LABEL_NULL;
        check(GDI_GetLabelFromName(&found, name.c_str(), database_));
        return found != GDI_LABEL_NULL ? std::optional(Label(found)) : std::nullopt;
    }

    Label label(const std::string& name) const {
        if (const std::optional<Label> found = find_label(name)) return *found;
        throw Error(GDI_ERROR_LABEL, "the graph has no label \"" + name + "\"; load one with gdi import --ldbc");
    }

    template <class T>
    Property<T> property(const std::string& name, const std::string& kind) const {
        GDI_PropertyType found = GDI_PROPERTY_TYPE_NULL;
        check(GDI_GetPropertyTypeFromName(&found, name.c_str(), database_));
        if (found == GDI_PROPERTY_TYPE_NULL) {
            throw Error(GDI_ERROR_NO_PROPERTY, "the graph has no property \"" + name + '"');
        }
        try {
            return Property<T>(PropertyType(found));
        } catch (const Error&) {
            throw Error(GDI_ERROR_PROPERTY_TYPE, "the property \"" + name + "\" must be " + kind);
        }
    }

    Window window_of_day(int64_t day) const {
        if (day < first_day_ || day >= first_day_ + 2 * kWindowDays) return Window::neither;
        return day < first_day_ + kWindowDays ? Window::first : Window::second;
    }

    // One that holds every vertex with the label and, if there is one, the property.
    std::optional<Index> index_of(Label wanted, const std::optional<PropertyType>& known) const {
        for (const Index index : detail::wrap<Index>(detail::array_of(GDI_GetAllIndexesOfDatabase, database_))) {
            const std::vector<Label> labels = index.labels();
            const std::vector<PropertyType> types = index.property_types();
            const bool by_label = std::ranges::find(labels, wanted) != labels.end();
            const bool by_type = known && std::ranges::find(types, *known) != types.end();
            if ((by_label && (by_type || types.empty())) || (by_type && labels.empty())) return index;
        }
        return std::nullopt;
    }

    // Collective. This rank's vertices with the label and, if `name` is given, the name of the tag class.
    std::vector<Vertex> own_vertices(Label wanted, const std::optional<Property<std::string>>& name) {
        std::vector<Vertex> found;
        if (const std::optional<Index> index = index_of(wanted, name)) {
            try {
                together([&] {
                    found = transaction_.local_vertices(
                        *index, name ? has(wanted) && *name == request_.tag_class : has(wanted));
                });
                result_.used_index = true;
                return found;
            } catch (const Error& thrown) {
                // There was no room to build the index.
                if (thrown.code() != GDI_ERROR_NO_MEMORY) throw;
            }
        }
        // Unlike a look at each vertex, a projection leaves nothing behind in the transaction.
        const Projection labelled(transaction_, {.vertex_labels = {wanted}});
        together([&] {
            found = transaction_.vertices(labelled.uids());
            if (name) std::erase_if(found, [&](Vertex vertex) { return vertex.get(*name) != request_.tag_class; });
        });
        return found;
    }

    // Collective. Of the tags of all ranks' classes, those that this rank stores.
    std::vector<Vertex> own_tags(const std::vector<Vertex>& classes, Label tag) const {
        const Constraint has_type(database_, has(label("hasType")));
        std::vector<std::vector<VertexUid>> by_owner(static_cast<size_t>(ranks()));
        together([&] {
            for (const Vertex one : classes) {
                for (const VertexUid uid : one.neighbour_uids(incoming | undirected, has_type)) {
                    by_owner[static_cast<size_t>(owner_of(database_, uid))].push_back(uid);
                }
            }
        });
        std::vector<VertexUid> uids = alltoallv(by_owner);
        std::ranges::sort(uids);
        uids.erase(std::unique(uids.begin(), uids.end()), uids.end());
        std::vector<Vertex> tags;
        together([&] {
            tags = transaction_.vertices(uids);
            std::erase_if(tags, [&](Vertex vertex) { return !vertex.has(tag); });
        });
        return tags;
    }

    void count(const TagJoin& join, const std::vector<Vertex>& tags) {
        result_.tags = allreduce(tags.size());
        result_.rows = count_tags(join, tags, request_.limit);
    }

    GDI_Database database_;
    Transaction transaction_;
    const Bi2Request& request_;
    Bi2Result& result_;
    int64_t first_day_ = 0;
};

}  // namespace

Bi2Result bi2(GDI_Database database, GDI_Transaction transaction, const Bi2Request& request) {
    Bi2Result result;
    try {
        Bi2Query query(database, transaction, request, result);
        if (request.schema == Bi2Schema::ldbc) {
            query.run_on_ldbc();
        } else {
            query.run_on_generated();
        }
    } catch (const Error& thrown) {
        result.code = thrown.code();
        result.message = thrown.what();
    }
    return result;
}

}  // namespace gdi::queries
