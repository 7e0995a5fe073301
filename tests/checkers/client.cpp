#include "checkers/client.hpp"

#include <algorithm>
#include <array>

#include "base/hash.hpp"
#include "base/status.hpp"

namespace gdi::checkers {
namespace {

// Calls get(array, count, resultcount) for the size, and then for the items.
template <class T, class Get>
std::vector<T> fetch(Get&& get) {
    size_t count = 0;
    call(get(nullptr, 0, &count));
    std::vector<T> items(count);
    if (count > 0) call(get(items.data(), items.size(), &count));
    always(count == items.size(), "a list changed between two calls of one transaction");
    return items;
}

constexpr uint64_t kMostNumbers = 1U << 16;

// A head with the count and a hash, and then the numbers and the padding under a mask that follows from the head.
Words encode(const Words& numbers, size_t padding) {
    Words words{hash_bytes(std::as_bytes(std::span(numbers)), padding) * kMostNumbers + numbers.size()};
    words.insert(words.end(), numbers.begin(), numbers.end());
    words.resize(words.size() + padding);
    for (size_t i = 1; i < words.size(); ++i) words[i] ^= mix(words[0] + i);
    return words;
}

Words decode(const Words& words) {
    Words numbers(std::min(words[0] % kMostNumbers, words.size() - 1));
    for (size_t i = 0; i < numbers.size(); ++i) numbers[i] = words[i + 1] ^ mix(words[0] + i + 1);
    always(encode(numbers, words.size() - 1 - numbers.size()) == words, "a transaction read a torn value");
    return numbers;
}

void check_hit(Holder vertex, GDI_Label label, const std::string& id) {
    always(vertex.id() == id && vertex.has(label), "a look-up gave a vertex with another ID or label");
}

}  // namespace

std::string last_message() {
    std::array<char, GDI_MAX_ERROR_STRING> message{};
    size_t length = 0;
    GDIX_GetLastError(message.data(), message.size(), &length);
    return message.data();
}

int last_error_cause() {
    int cause = GDI_SUCCESS;
    GDIX_GetLastErrorCause(&cause);
    return cause;
}

void call(int code) {
    if (code >= GDI_SUCCESS && code <= GDI_WARNING_OTHER) return;
    const int cause = last_error_cause();
    if (cause == GDIX_ERROR_CONFLICT || cause == GDI_ERROR_NO_MEMORY) throw Refusal{code};
    if (code == GDIX_ERROR_RANK_LOST || code == GDIX_ERROR_OUTCOME_UNKNOWN) throw Failure({code, last_message()});
    throw Violation(fmt::format("a call gave the error {}: {}", code, last_message()));
}

bool call_unless_taken(int code) {
    if (code == GDI_ERROR_NON_UNIQUE_ID) return false;
    call(code);
    return true;
}

template <class T>
std::vector<T> Holder::elements(GDI_PropertyType type) const {
    return fetch<T>([&](T* array, size_t count, size_t* result) {
        return edge_ != nullptr ? GDI_GetPropertiesOfEdge(array, count, result, nullptr, 0, nullptr, type, edge_)
                                : GDI_GetPropertiesOfVertex(array, count, result, nullptr, 0, nullptr, type, vertex_);
    });
}

int Holder::set(GDI_PropertyType type, const void* value, size_t count) const {
    return edge_ != nullptr ? GDI_SetPropertyOfEdge(value, count, type, edge_)
                            : GDI_SetPropertyOfVertex(value, count, type, vertex_);
}

std::string Holder::id() const {
    const std::vector<char> text = elements<char>(GDI_PROPERTY_TYPE_ID);
    return {text.begin(), text.end()};
}

bool Holder::set_id(const std::string& id) const {
    if (!id.empty()) return call_unless_taken(set(GDI_PROPERTY_TYPE_ID, id.data(), id.size()));
    remove(GDI_PROPERTY_TYPE_ID);
    return true;
}

std::vector<GDI_Label> Holder::labels() const {
    return fetch<GDI_Label>([&](GDI_Label* array, size_t count, size_t* result) {
        return edge_ != nullptr ? GDI_GetAllLabelsOfEdge(array, count, result, edge_)
                                : GDI_GetAllLabelsOfVertex(array, count, result, vertex_);
    });
}

bool Holder::has(GDI_Label label) const {
    const std::vector<GDI_Label> all = labels();
    return label == GDI_LABEL_NONE ? all.empty() : std::ranges::find(all, label) != all.end();
}

bool Holder::add(GDI_Label label) const {
    return call_unless_taken(edge_ != nullptr ? GDI_AddLabelToEdge(label, edge_)
                                              : GDI_AddLabelToVertex(label, vertex_));
}

void Holder::remove(GDI_Label label) const {
    call(edge_ != nullptr ? GDI_RemoveLabelFromEdge(label, edge_) : GDI_RemoveLabelFromVertex(label, vertex_));
}

Words Holder::load(GDI_PropertyType type) const {
    const Words words = elements<uint64_t>(type);
    return words.empty() ? words : decode(words);
}

void Holder::store(GDI_PropertyType type, const Words& numbers, size_t padding) const {
    const Words words = encode(numbers, padding);
    call(set(type, words.data(), words.size()));
}

void Holder::remove(GDI_PropertyType type) const {
    call(edge_ != nullptr ? GDI_RemovePropertiesFromEdge(type, edge_) : GDI_RemovePropertiesFromVertex(type, vertex_));
}

GDI_VertexHolder Client::create(const std::string& id) const {
    GDI_VertexHolder vertex = GDI_VERTEX_NULL;
    call(GDI_CreateVertex(id.data(), id.size(), transaction_, &vertex));
    return vertex;
}

GDI_VertexHolder Client::create(const std::string& id, GDI_Label label) const {
    GDI_VertexHolder vertex = create(id);
    unless_doomed(Holder(vertex).add(label), "an ID was both absent and taken");
    return vertex;
}

GDI_VertexHolder Client::find(GDI_Label label, const std::string& id) const {
    bool found = false;
    GDI_Vertex_uid uid = 0;
    call(GDI_TranslateVertexID(&found, &uid, label, id.data(), id.size(), transaction_));
    if (!found) return GDI_VERTEX_NULL;
    GDI_VertexHolder vertex = hold(uid);
    check_hit(vertex, label, id);
    return vertex;
}

GDI_VertexHolder Client::find(GDIX_Permanent_uid uid) const {
    bool found = false;
    GDI_Vertex_uid current = 0;
    call(GDIX_TranslatePermanentUID(&found, &current, uid, transaction_));
    return found ? hold(current) : GDI_VERTEX_NULL;
}

std::vector<GDI_VertexHolder> Client::find_all(GDI_Label label, const std::vector<std::string>& ids) const {
    std::vector<const void*> starts;
    std::vector<size_t> sizes;
    for (const std::string& id : ids) {
        starts.push_back(id.data());
        sizes.push_back(id.size());
    }
    const auto found = std::make_unique<bool[]>(ids.size());
    std::vector<GDI_Vertex_uid> uids(ids.size());
    call(GDIX_TranslateVertexIDs(found.get(), uids.data(), label, starts.data(), sizes.data(), ids.size(),
                                 transaction_));
    std::vector<GDI_VertexHolder> vertices(ids.size());
    for (size_t i = 0; i < ids.size(); ++i) {
        if (!found[i]) continue;
        vertices[i] = hold(uids[i]);
        check_hit(vertices[i], label, ids[i]);
    }
    return vertices;
}

GDI_VertexHolder Client::hold(GDI_Vertex_uid uid) const {
    GDI_VertexHolder vertex = GDI_VERTEX_NULL;
    call(GDI_AssociateVertex(uid, transaction_, &vertex));
    return vertex;
}

GDI_EdgeHolder Client::hold(GDI_Edge_uid uid) const {
    GDI_EdgeHolder edge = GDI_EDGE_NULL;
    call(GDI_AssociateEdge(uid, transaction_, &edge));
    return edge;
}

std::vector<GDI_VertexHolder> Client::hold_all(const std::vector<GDI_Vertex_uid>& uids) const {
    std::vector<GDI_VertexHolder> vertices(uids.size());
    call(GDIX_AssociateVertices(uids.data(), uids.size(), transaction_, vertices.data()));
    return vertices;
}

std::vector<GDI_Vertex_uid> Client::local_vertices() const {
    return fetch<GDI_Vertex_uid>([&](GDI_Vertex_uid* array, size_t count, size_t* result) {
        return GDIX_GetLocalVertices(array, count, result, transaction_);
    });
}

GDI_EdgeHolder connect(GDI_VertexHolder origin, GDI_VertexHolder target, int direction) {
    GDI_EdgeHolder edge = GDI_EDGE_NULL;
    call(GDI_CreateEdge(direction, origin, target, &edge));
    return edge;
}

Ends ends_of(GDI_EdgeHolder edge) {
    Ends ends;
    call(GDI_GetVerticesOfEdge(&ends.origin, &ends.target, edge));
    call(GDI_GetDirectionTypeOfEdge(&ends.direction, edge));
    return ends;
}

GDI_Vertex_uid uid_of(GDI_VertexHolder vertex) {
    GDI_Vertex_uid uid = 0;
    call(GDIX_GetUIDOfVertex(&uid, vertex));
    return uid;
}

GDIX_Permanent_uid permanent_uid_of(GDI_VertexHolder vertex) {
    GDIX_Permanent_uid uid{};
    call(GDIX_GetPermanentUID(&uid, vertex));
    return uid;
}

uint64_t degree_of(GDI_VertexHolder vertex) {
    uint64_t degree = 0;
    size_t count = 0;
    call(GDI_GetPropertiesOfVertex(&degree, 1, &count, nullptr, 0, nullptr, GDI_PROPERTY_TYPE_DEGREE, vertex));
    return degree;
}

std::vector<GDI_Edge_uid> edges_of(GDI_VertexHolder vertex) {
    return fetch<GDI_Edge_uid>([&](GDI_Edge_uid* array, size_t count, size_t* result) {
        return GDI_GetEdgesOfVertex(array, count, result, GDI_CONSTRAINT_NULL, Client::kAllEdges, vertex);
    });
}

std::vector<GDI_Vertex_uid> neighbours_of(GDI_VertexHolder vertex) {
    return fetch<GDI_Vertex_uid>([&](GDI_Vertex_uid* array, size_t count, size_t* result) {
        return GDI_GetNeighborVerticesOfVertex(array, count, result, GDI_CONSTRAINT_NULL, Client::kAllEdges, vertex);
    });
}

}  // namespace gdi::checkers
