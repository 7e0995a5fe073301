// A database: its labels, property types and indexes, and the ways to start a transaction.
#pragma once

#include <exception>

#include "transaction.hpp"

namespace gdi::inline v1 {

enum class ReadMode { optimistic = GDIX_READ_OPTIMISTIC, locking = GDIX_READ_LOCKING };
enum class SyncMode { each_commit = GDIX_SYNC_EACH_COMMIT, periodic = GDIX_SYNC_PERIODIC };

// GDIX_DatabaseParams explains these.
struct Options {
    std::string path{};
    size_t memory_size = 0;
    size_t block_size = 256;
    ReadMode read_mode = ReadMode::optimistic;
    SyncMode sync_mode = SyncMode::each_commit;
    bool read_only = false;
};

// Making and destroying one is collective.
class Database {
public:
    explicit Database(const Options& options = {}) : Database(params_of(options)) {}
    // A template, so that a list that would fit both, such as {.path = "my.db"}, means Options.
    template <class = void>
    explicit Database(GDIX_DatabaseParams params) {
        GDI_Database made = GDI_DATABASE_NULL;
        check(GDI_CreateDatabase(&params, sizeof params, &made));
        handle_.reset(made);
    }

    GDI_Database handle() const { return handle_.get(); }
    // What the destructor does, but this reports errors.
    void close() {
        GDI_Database closing = handle_.release();
        check(GDI_FreeDatabase(&closing));
    }
    // Collective.
    void checkpoint() { check(GDIX_Checkpoint(handle())); }

    // These three return what has the name, and otherwise create it, which is collective.
    Label label(const std::string& name) {
        if (const auto found = find_label(name)) return *found;
        GDI_Label made = GDI_LABEL_NULL;
        check(GDI_CreateLabel(name.c_str(), handle(), &made));
        return Label(made);
    }
    template <Value T>
    Property<T> property(const std::string& name) {
        return Property<T>(find_or_create<T>(name, GDI_SINGLE_ENTITY));
    }
    template <Value T>
    MultiProperty<T> multi_property(const std::string& name) {
        return MultiProperty<T>(find_or_create<T>(name, GDI_MULTIPLE_ENTITY));
    }

    std::optional<Label> find_label(const std::string& name) const { return find<Label>(GDI_GetLabelFromName, name); }
    std::optional<PropertyType> find_property_type(const std::string& name) const {
        return find<PropertyType>(GDI_GetPropertyTypeFromName, name);
    }
    std::vector<Label> labels() const {
        return detail::wrap<Label>(detail::array_of(GDI_GetAllLabelsOfDatabase, handle()));
    }
    std::vector<PropertyType> property_types() const {
        return detail::wrap<PropertyType>(detail::array_of(GDI_GetAllPropertyTypesOfDatabase, handle()));
    }
    std::vector<Index> indexes() const {
        return detail::wrap<Index>(detail::array_of(GDI_GetAllIndexesOfDatabase, handle()));
    }

    // Collective, like the drops below, and with no transaction open.
    Index create_index(IndexType type, const std::vector<Label>& with_labels,
                       const std::vector<PropertyType>& types = {}) {
        GDI_Index made = GDI_INDEX_NULL;
        check(GDI_CreateIndex(0, static_cast<int>(type), handle(), &made));
        detail::Owned<GDI_Index, GDI_FreeIndex> unfinished(made);
        Index(made).add(with_labels, types);
        return Index(unfinished.release());
    }
    // The first two take it from every vertex and edge. Each returns GDI_SUCCESS or a warning.
    int drop(Label dropped) { return free(GDI_FreeLabel, dropped.handle()); }
    int drop(PropertyType dropped) { return free(GDI_FreePropertyType, dropped.handle()); }
    int drop(Index dropped) { return free(GDI_FreeIndex, dropped.handle()); }

    Constraint prepare(const Condition& condition) const { return {handle(), condition}; }

    ScopedTransaction begin() const { return start(GDI_StartTransaction); }
    ScopedTransaction begin(ReadMode mode) const {
        return start([mode](GDI_Database database, GDI_Transaction* started) {
            return GDIX_StartTransaction(database, static_cast<int>(mode), started);
        });
    }
    // Collective and read-only.
    ScopedTransaction begin_collective() const { return start(GDI_StartCollectiveTransaction); }

    // Calls body(Transaction&), commits, and returns what body returned. After a conflict it runs body again, so body
    // must bear repeating. An exception aborts and is passed on, unless the data that led to it was stale.
    template <std::invocable<Transaction&> Body>
    auto transact(Body&& body) const {
        using Result = std::remove_cvref_t<std::invoke_result_t<Body&, Transaction&>>;
        static_assert(!std::same_as<Result, Vertex> && !std::same_as<Result, Edge>,
                      "a vertex or an edge ends with its transaction; return its ID, its values or a permanent UID");
        if constexpr (std::is_void_v<Result>) {
            run(body);
        } else {
            std::optional<Result> result;
            run([&](Transaction& transaction) { result.emplace(body(transaction)); });
            return std::move(*result);
        }
    }

private:
    static GDIX_DatabaseParams params_of(const Options& options) {
        GDIX_DatabaseParams params = GDIX_DATABASE_PARAMS_INIT;
        params.path = options.path.empty() ? nullptr : detail::c_string(options.path);
        params.memory_size = options.memory_size;
        params.block_size = options.block_size;
        params.read_mode = static_cast<int>(options.read_mode);
        params.sync_mode = static_cast<int>(options.sync_mode);
        params.read_only = options.read_only ? 1 : 0;
        return params;
    }

    template <class Wrapper, class Handle>
    std::optional<Wrapper> find(int (*call)(Handle*, const char*, GDI_Database), const std::string& name) const {
        Handle found = nullptr;
        check(call(&found, detail::c_string(name), handle()));
        return found != nullptr ? std::optional(Wrapper(found)) : std::nullopt;
    }

    template <class T>
    PropertyType find_or_create(const std::string& name, int entities) {
        if (const auto found = find_property_type(name)) return *found;
        constexpr size_t kCount = detail::Shape<T>::kCount;
        GDI_PropertyType made = GDI_PROPERTY_TYPE_NULL;
        check(GDI_CreatePropertyType(name.c_str(), entities, detail::datatype_of<detail::ElementOf<T>>(),
                                     kCount != 0 ? GDI_FIXED_SIZE : GDI_NO_SIZE_LIMIT, kCount, handle(), &made));
        return PropertyType(made);
    }

    template <class Handle>
    static int free(int (*call)(Handle*), Handle freed) {
        return check(call(&freed));
    }

    template <class Start>
    ScopedTransaction start(Start call) const {
        GDI_Transaction started = GDI_TRANSACTION_NULL;
        check(call(handle(), &started));
        return {handle(), started};
    }

    // No exception may cross the C interface, so one waits here while that closes the transaction.
    template <class Body>
    void run(Body&& body) const {
        constexpr int kThrew = -1;
        std::exception_ptr thrown;
        auto attempt = [&](GDI_Transaction open) noexcept {
            try {
                Transaction transaction(handle(), open);
                body(transaction);
                return GDI_SUCCESS;
            } catch (...) {
                thrown = std::current_exception();
                return kThrew;
            }
        };
        const auto forward = [](GDI_Transaction open, void* context) {
            return (*static_cast<decltype(attempt)*>(context))(open);
        };
        if (check(GDIX_RunTransaction(handle(), forward, &attempt)) == kThrew) std::rethrow_exception(thrown);
    }

    detail::Owned<GDI_Database, GDI_FreeDatabase> handle_;
};

}  // namespace gdi::inline v1
