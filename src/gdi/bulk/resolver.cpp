#include "gdi/bulk/resolver.hpp"

namespace gdi::bulk {

Resolver::Resolver(Staging& staging, bool create_unknown)
    : staging_(staging),
      create_unknown_(create_unknown),
      questions_(staging.database.communicator()),
      answers_(staging.database.communicator()),
      asked_(staging.database.job().size()) {}

void Resolver::resolve() {
    constexpr size_t kAhead = 16;
    questions_.exchange();
    for (uint32_t from = 0; from < asked_.size(); ++from) {
        received_.clear();
        for_each_row<Question>(questions_.received_from(Rank{from}),
                               [&](const Question& question) { received_.push_back(&question); });
        for (size_t i = 0; i < received_.size(); ++i) {
            const Question& later = *received_[std::min(i + kAhead, received_.size() - 1)];
            staging_.directory->prefetch(later.hash, later.space);
            answers_.send(Rank{from}, look_up(*received_[i]));
        }
        asked_[from] = 0;
    }
    answers_.exchange();
}

Owner Resolver::look_up(const Question& question) {
    const Directory::Id id{body_of(question), question.hash};
    const Owner owner = staging_.directory->find(id, question.space);
    if (owner != Owner::nobody || !create_unknown_) return owner;
    return staging_.options.private_spaces_are_listed && is_private(question.space) ? owner
                                                                                    : create(id, question.space);
}

Owner Resolver::create(Directory::Id id, IdSpace space) {
    identity_.clear();
    append_record(identity_, PropertyId::id, id.bytes);
    if (label_of(space) != LabelId::none) append_record(identity_, label_of(space));
    StagedVertex row{0, static_cast<uint32_t>(identity_.size()), 0, std::nullopt};
    if (is_private(space)) row.space = space;
    return staging_.create_vertex(staging_.vertex_rows.add(row, identity_), id);
}

Status Resolver::complaint(Ticket ticket) const {
    const auto& question = questions_.sent<Question>(ticket.home, ticket.place);
    return error(GDI_ERROR_VERTEX, "{} {}",
                 answer(ticket) == Owner::several ? "several vertices have" : "no vertex has",
                 describe(staging_.database.catalog(), {body_of(question), question.space}));
}

}  // namespace gdi::bulk
