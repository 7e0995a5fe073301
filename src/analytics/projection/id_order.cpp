#include "analytics/projection/id_order.hpp"

#include <iterator>
#include <numeric>
#include <tuple>

#include "analytics/projection/numbering.hpp"
#include "base/prefetch.hpp"
#include "gdi/storage/local_vertex.hpp"

namespace gdi::analytics {

// A view of what is sent of a vertex: a head, and then its ID.
class IdOrder::Tag {
public:
    struct Head {
        Serial serial;
        Index index;
        uint32_t id_size;
        // The lowest. Wide, so that the head has no padding.
        uint64_t label;
    };

    explicit Tag(const std::byte* start) : head_(load<Head>(start)), start_(start) {}

    static Tag write(LocalVertex& vertex, Index index, Buffer& to) {
        const Attributes attributes{vertex.section(kIdentity), {}};
        const Bytes id = attributes.id();
        Head head{vertex.header().serial, index, static_cast<uint32_t>(id.size()), 0};
        attributes.for_each_label([&](LabelId label) {
            if (head.label == 0 || number(label) < head.label) head.label = number(label);
        });
        to.resize(sizeof head + id.size());
        store(to.data(), head);
        copy_bytes(to.data() + sizeof head, id);
        return Tag(to.data());
    }
    template <class Visit>
    static void for_each(Bytes tags, Visit&& visit) {
        while (!tags.empty()) {
            const Tag tag(tags.data());
            visit(tag);
            tags = tags.subspan(tag.bytes().size());
        }
    }

    const Head& head() const { return head_; }
    Bytes bytes() const { return {start_, sizeof head_ + head_.id_size}; }
    std::string_view id() const { return as_text(bytes().subspan(sizeof head_)); }

    // Equal for equal IDs, which so end up on one rank.
    auto coarse_key() const {
        return std::tuple(id().empty() ? static_cast<uint64_t>(head_.serial) : 0, id().size(), id());
    }
    auto full_key() const { return std::tuple(coarse_key(), head_.label, head_.serial); }
    // Where these differ, they compare as the other keys do.
    uint64_t short_key() const {
        constexpr size_t kLong = UINT8_MAX;
        if (id().empty()) return UINT64_MAX;
        if (id().size() >= kLong) return uint64_t{kLong} << 56;
        uint64_t key = 0;
        for (const char c : id().substr(0, 7)) key = key << 8 | static_cast<uint8_t>(c);
        return key | id().size() << 56;
    }
    // As by coarse_key().
    static bool precedes(const Tag& a, const Tag& b) {
        const bool named = !a.id().empty() && !b.id().empty();
        if (named && a.short_key() != b.short_key()) return a.short_key() < b.short_key();
        return a.coarse_key() < b.coarse_key();
    }

private:
    Head head_;
    const std::byte* start_;
};

IdOrder::IdOrder(const Projection& projection)
    : communicator_(projection.communicator()), catalog_(projection.database().catalog()) {
    collect(projection);
    sort();
    assign_ordinals(projection.size());
}

void IdOrder::collect(const Projection& projection) {
    const uint32_t ranks = communicator_.size();
    LocalVertex vertex(projection.database().pool());
    Buffer scratch;
    const auto tag_of = [&](Index index) {
        vertex.open(projection.pointer(index).block());
        return Tag::write(vertex, index, scratch);
    };

    const uint64_t wanted = std::max(uint64_t{1024}, uint64_t{16} * ranks);
    const uint64_t stride = std::max<uint64_t>(1, projection.total_vertices() / wanted);
    Buffer drawn;
    for (uint64_t index = mix(number(communicator_.rank())) % stride; index < projection.size(); index += stride) {
        append(drawn, tag_of(static_cast<Index>(index)).bytes());
    }
    const Buffer all_drawn = communicator_.allgatherv(drawn).values;
    std::vector<Tag> sample;
    Tag::for_each(all_drawn, [&](const Tag& tag) { sample.push_back(tag); });
    std::ranges::sort(sample, {}, &Tag::coarse_key);
    std::vector<Tag> splitters;
    for (uint32_t rank = 1; rank < ranks && !sample.empty(); ++rank) {
        splitters.push_back(sample[sample.size() * rank / ranks]);
    }

    // The blocks are read in the order in which they lie, which is not that of the vertices' numbers.
    constexpr uint32_t kAhead = 16;
    const bgdl::Pool& pool = projection.database().pool();
    Array<Index> by_block(pool.local_frontier().primaries, kNoIndex);
    for (Index index = 0; index < projection.size(); ++index) by_block[projection.pointer(index).block()] = index;
    std::vector<Buffer> parts(ranks);
    for (Buffer& part : parts) part.reserve(all_drawn.size() * stride / ranks / ranks * 5 / 4);
    for (uint32_t block = 0; block < by_block.size(); ++block) {
        if (by_block.size() - block > kAhead && by_block[block + kAhead] != kNoIndex) {
            prefetch_line(pool.local(block + kAhead));
            prefetch_line(pool.local(block + kAhead) + sizeof(VertexHeader));
        }
        if (by_block[block] == kNoIndex) continue;
        vertex.open(block);
        const Tag tag = Tag::write(vertex, by_block[block], scratch);
        const auto after = std::ranges::upper_bound(splitters, tag, Tag::precedes);
        append(parts[static_cast<size_t>(after - splitters.begin())], tag.bytes());
    }

    collectives::Parts<std::byte> received = communicator_.alltoallv(parts);
    std::vector<uint64_t> homes;
    homes.reserve(received.values.size() / sizeof(Tag::Head));
    offsets_.reserve(homes.capacity());
    for (uint32_t rank = 0; rank < ranks; ++rank) {
        Tag::for_each(received[rank], [&](const Tag& tag) {
            offsets_.push_back(static_cast<uint64_t>(tag.bytes().data() - received.values.data()));
            homes.push_back(Home{Rank{rank}, tag.head().index}.key());
        });
    }
    tags_ = std::move(received.values);
    halo_ = Halo(communicator_, std::move(homes));
}

void IdOrder::sort() {
    const auto tag_of = [&](Index arrival) { return Tag(tags_.data() + offsets_[arrival]); };
    Array<Keyed> sorted(offsets_.size());
    for (Index arrival = 0; arrival < sorted.size(); ++arrival)
        sorted[arrival] = {tag_of(arrival).short_key(), arrival};
    sort_by_key(sorted);
    for (auto run = sorted.begin(); run != sorted.end();) {
        const auto end = std::find_if(run, sorted.end(), [&](const Keyed& item) { return item.key != run->key; });
        std::ranges::sort(run, end, {}, [&](const Keyed& item) { return tag_of(item.item).full_key(); });
        run = end;
    }
    arrivals_.resize(sorted.size());
    std::ranges::transform(sorted, arrivals_.begin(), &Keyed::item);
}

void IdOrder::assign_ordinals(Index vertices) {
    starts_ = communicator_.allgather<uint64_t>(size());
    std::exclusive_scan(starts_.begin(), starts_.end(), starts_.begin(), uint64_t{0});
    Array<uint64_t> by_arrival(size());
    for (Index place = 0; place < size(); ++place) by_arrival[arrivals_[place]] = first_ordinal() + place;
    ordinals_.assign(vertices, UINT64_MAX);
    halo_.push(by_arrival.data(), ordinals_.data(), Least());
}

IdOrder::Tag IdOrder::tag_at(Index place) const {
    return Tag(tags_.data() + offsets_[arrivals_[place]]);
}

Halo IdOrder::halo_of(std::vector<uint64_t> ordinals) const {
    for (uint64_t& ordinal : ordinals) {
        const auto start = std::ranges::upper_bound(starts_, ordinal) - 1;
        ordinal = Home{static_cast<Rank>(start - starts_.begin()), static_cast<Index>(ordinal - *start)}.key();
    }
    return {communicator_, std::move(ordinals)};
}

void IdOrder::append_name(Index place, std::string& text) const {
    const Tag tag = tag_at(place);
    if (tag.id().empty()) {
        fmt::format_to(std::back_inserter(text), "#{}", static_cast<uint64_t>(tag.head().serial));
        return;
    }
    const bool shared =
        (place > 0 && tag_at(place - 1).id() == tag.id()) || (place + 1 < size() && tag_at(place + 1).id() == tag.id());
    // The label may have been freed since.
    const Label* label =
        shared && tag.head().label != 0 ? catalog_.labels.find(static_cast<LabelId>(tag.head().label)) : nullptr;
    if (label != nullptr) {
        text += label->name;
        text += ':';
    }
    text += tag.id();
}

std::vector<std::string> IdOrder::names_of(std::span<const uint64_t> ordinals) const {
    Numbering asked = number_keys(ordinals);
    const Halo halo = halo_of(std::move(asked.distinct));

    std::vector<Buffer> answers(communicator_.size());
    std::string name;
    for (uint32_t peer = 0; peer < communicator_.size(); ++peer) {
        for (const Index place : halo.mirrored_on(peer)) {
            name.clear();
            append_name(place, name);
            append(answers[peer], bytes_of(name.size()));
            append(answers[peer], text_bytes(name));
        }
    }
    const Buffer received = communicator_.alltoallv(answers).values;

    std::vector<std::string_view> distinct;
    for (Bytes rest = received; !rest.empty(); rest = rest.subspan(sizeof(size_t) + distinct.back().size())) {
        distinct.push_back(as_text(rest.subspan(sizeof(size_t), load<size_t>(rest.data()))));
    }
    std::vector<std::string> names;
    names.reserve(ordinals.size());
    for (const uint32_t number : asked.numbers) names.emplace_back(distinct[number]);
    return names;
}

}  // namespace gdi::analytics
