// The running library, its ranks, and the collectives among them.
#pragma once

#include <numeric>

#include "values.hpp"

namespace gdi::inline v1 {

// Starts and ends the library, collectively. A process makes one, before all else that uses GDI.
class Runtime {
public:
    Runtime() { check(GDI_Init(nullptr, nullptr)); }
    ~Runtime() { GDI_Finalize(); }
    Runtime(const Runtime&) = delete;
    Runtime& operator=(const Runtime&) = delete;
};

inline int rank() {
    int number = 0;
    check(GDIX_GetRank(&number));
    return number;
}

inline int ranks() {
    int count = 0;
    check(GDIX_GetSize(&count));
    return count;
}

// Everything below is collective.

inline void barrier() {
    check(GDIX_Barrier());
}

enum class Op { sum = GDIX_SUM, min = GDIX_MIN, max = GDIX_MAX };

namespace detail {

template <class T>
concept Number = Integer<T> || std::same_as<T, float> || std::same_as<T, double>;
template <class T>
concept Numbers = Value<T> && Number<ElementOf<T>>;
template <class T>
concept Plain = std::is_trivially_copyable_v<T> && !std::is_pointer_v<T> && !std::same_as<T, bool>;

template <class T, class Reduce, class... Root>
T reduced(Reduce call, T values, Op op, Root... root) {
    const size_t count = Shape<T>::view(values).size();
    ElementOf<T>* data = Shape<T>::room(values, count);
    check(call(data, data, count, datatype_of<ElementOf<T>>(), static_cast<int>(op), root...));
    return values;
}

inline size_t total(const std::vector<size_t>& counts) {
    return std::accumulate(counts.begin(), counts.end(), size_t{0});
}

inline std::vector<size_t> scaled(std::vector<size_t> counts, size_t width) {
    for (size_t& count : counts) count *= width;
    return counts;
}

// A rank that threw by itself would leave the others waiting. Given no buffer, the C function fails on all.
template <class T>
const T* if_fitting(const std::vector<T>& items, size_t expected) {
    return items.size() == expected ? items.data() : nullptr;
}

}  // namespace detail

// Each takes a number, or a std::array or std::vector of numbers, which it combines element by element.
template <detail::Numbers T>
T allreduce(T values, Op op = Op::sum) {
    return detail::reduced(GDIX_Allreduce, std::move(values), op);
}
// Other ranks than the root get their own values back.
template <detail::Numbers T>
T reduce(T values, Op op = Op::sum, int root = 0) {
    return detail::reduced(GDIX_Reduce, std::move(values), op, root);
}
template <detail::Numbers T>
T inclusive_scan(T values, Op op = Op::sum) {
    return detail::reduced(GDIX_InclusiveScan, std::move(values), op);
}
template <detail::Numbers T>
T exclusive_scan(T values, Op op = Op::sum) {
    return detail::reduced(GDIX_ExclusiveScan, std::move(values), op);
}

// `values` has counts[r] numbers for each rank r. Returns this rank's, reduced.
template <detail::Number T>
std::vector<T> reduce_scatter(const std::vector<T>& values, const std::vector<size_t>& counts, Op op = Op::sum) {
    const size_t* parts = detail::if_fitting(counts, static_cast<size_t>(ranks()));
    std::vector<T> mine(parts != nullptr ? parts[rank()] : 0);
    check(GDIX_ReduceScatter(detail::if_fitting(values, detail::total(counts)), mine.data(), parts,
                             detail::datatype_of<T>(), static_cast<int>(op)));
    return mine;
}

// Returns the root's value: anything that can be copied as bytes, a std::vector of that, or a std::string.
template <class T>
T broadcast(T value, int root = 0) {
    if constexpr (detail::Plain<T> || std::same_as<T, bool>) {
        check(GDIX_Broadcast(&value, sizeof value, GDI_BYTE, root));
    } else {
        static_assert(detail::Plain<typename T::value_type>);
        value.resize(broadcast(value.size(), root));
        check(GDIX_Broadcast(value.data(), value.size() * sizeof(typename T::value_type), GDI_BYTE, root));
    }
    return value;
}

// One item from each rank. The result is empty but at the root.
template <detail::Plain T>
std::vector<T> gather(const T& mine, int root = 0) {
    std::vector<T> all(rank() == root ? static_cast<size_t>(ranks()) : 0);
    check(GDIX_Gather(&mine, all.data(), sizeof mine, GDI_BYTE, root));
    return all;
}

template <detail::Plain T>
std::vector<T> allgather(const T& mine) {
    std::vector<T> all(static_cast<size_t>(ranks()));
    check(GDIX_Allgather(&mine, all.data(), sizeof mine, GDI_BYTE));
    return all;
}

// Any number of items from each rank, end to end in rank order.
template <detail::Plain T>
std::vector<T> allgatherv(const std::vector<T>& mine) {
    const std::vector<size_t> counts = allgather(mine.size());
    std::vector<T> all(detail::total(counts));
    check(GDIX_Allgatherv(mine.data(), all.data(), detail::scaled(counts, sizeof(T)).data(), GDI_BYTE));
    return all;
}

// items[r] goes to rank r, and element r of the result comes from it.
template <detail::Plain T>
std::vector<T> alltoall(const std::vector<T>& items) {
    std::vector<T> received(static_cast<size_t>(ranks()));
    check(GDIX_Alltoall(detail::if_fitting(items, received.size()), received.data(), sizeof(T), GDI_BYTE));
    return received;
}

// parts[r] goes to rank r. Returns what came, end to end in rank order.
template <detail::Plain T>
std::vector<T> alltoallv(const std::vector<std::vector<T>>& parts) {
    std::vector<T> sent;
    std::vector<size_t> sent_counts;
    for (const std::vector<T>& part : parts) {
        sent.insert(sent.end(), part.begin(), part.end());
        sent_counts.push_back(part.size());
    }
    const std::vector<size_t> counts = alltoall(sent_counts);
    std::vector<T> received(detail::total(counts));
    check(GDIX_Alltoallv(sent.data(), detail::scaled(sent_counts, sizeof(T)).data(), received.data(),
                         detail::scaled(counts, sizeof(T)).data(), GDI_BYTE));
    return received;
}

}  // namespace gdi::inline v1
