#include "durability/ledger.hpp"

#include <sstream>

#include "gdi/bulk/loader.hpp"

namespace gdi::testing::ledger {
namespace {

constexpr uint64_t kAccounts = 12;
constexpr uint64_t kRing = 30;

std::string account_id(uint64_t index) {
    return fmt::format("account{}", index % kAccounts);
}

Vertex& account(Transaction& transaction, uint64_t index) {
    Vertex* found = find_vertex(transaction, account_id(index));
    if (found == nullptr) throw Failure(error(GDI_ERROR_VERTEX, "there is no {}", account_id(index)));
    return *found;
}

void book(Transaction& transaction, Vertex& receipt, Vertex& account, int64_t amount) {
    const int64_t balance = std::stoll(get_text(transaction, account, "amount"));
    put_text(transaction, account, "amount", std::to_string(balance + amount));
    put_text(transaction, account, "after", std::string(as_text(receipt.attributes().id())));
    put_text(transaction, add_edge(transaction, receipt, account), "amount", std::to_string(amount));
}

class RingEdges final : public bulk::Source<bulk::EdgeRow> {
public:
    RingEdges(const fabric::Job& job, const std::string& token, LabelId label)
        : job_(job), token_(token), label_(label) {}

    bool feed(bulk::Sink<bulk::EdgeRow>& sink) override {
        for (uint64_t i = number(job_.rank()); i < kRing; i += job_.size()) {
            const std::string from = fmt::format("{}/{}", token_, i);
            const std::string to = fmt::format("{}/{}", token_, (i + 1) % kRing);
            sink.add(
                {i, {text_bytes(from), bulk::space_of(label_)}, {text_bytes(to), bulk::space_of(label_)}, true, {}});
        }
        return false;
    }

private:
    const fabric::Job& job_;
    const std::string& token_;
    LabelId label_;
};

std::string value_in(const Image::Values& values, const std::string& name) {
    const auto found = values.find(name);
    return found != values.end() ? found->second : "";
}

Status broken(std::string_view what, std::string_view how) {
    return error(GDI_ERROR_ASSERT, "{} {}", what, how);
}

Status verify_accounts(const Image& image, Tokens& present) {
    uint64_t accounts = 0;
    for (const auto& [serial, node] : image.nodes) {
        if (node.values.contains("Receipt")) present.insert(node.id);
        if (node.values.contains("Receipt") && node.ends.size() != 2) return broken(node.id, "lacks an edge");
        if (!node.id.starts_with("account")) continue;
        ++accounts;
        int64_t sum = 0;
        for (const auto& [slot, end] : node.ends) {
            sum += std::stoll(value_in(image.nodes.at(end.neighbour).ends.at(end.twin).values, "amount"));
        }
        if (std::to_string(sum) != value_in(node.values, "amount")) return broken(node.id, "differs from its receipts");
    }
    for (const auto& [serial, node] : image.nodes) {
        const std::string after = value_in(node.values, "after");
        if (!after.empty() && !present.contains(after)) return broken(node.id, "builds on the lost " + after);
    }
    return accounts == 0 || accounts == kAccounts ? Status() : broken("an account", "is missing");
}

Status verify_labels(const Image& image, Tokens& present) {
    std::map<std::string, uint64_t> ring_ends;
    for (const auto& [serial, node] : image.nodes) {
        const size_t slash = node.id.find('/');
        if (slash != std::string::npos) ring_ends[node.id.substr(0, slash)] += node.ends.size();
    }
    std::istringstream words(image.schema);
    for (std::string word; words >> word;) {
        const std::string token = word.substr(word.find('=') + 1);
        if (word.starts_with("ring=") && ring_ends[token] != 2 * kRing) return broken(token, "is partial");
        if (token != word) present.insert(token);
    }
    return {};
}

}  // namespace

Status prepare(Database& database) {
    GDI_TRY(need_label(database, "Receipt"));
    GDI_TRY(need_text_type(database, "amount"));
    GDI_TRY(need_text_type(database, "after"));
    const auto open_accounts = [](Transaction& transaction) {
        if (find_vertex(transaction, account_id(0)) != nullptr) return;
        for (uint64_t i = 0; i < kAccounts; ++i)
            put_text(transaction, add_vertex(transaction, account_id(i)), "amount", "0");
    };
    return database.communicator().agree(database.job().rank() == Rank{0} ? transact(database, open_accounts)
                                                                          : Status());
}

Status transfer(Database& database, const std::string& token, Random& dice) {
    const uint64_t from = dice.below(kAccounts);
    const uint64_t to = from + 1 + dice.below(kAccounts - 1);
    const uint64_t witness = dice.below(kAccounts);
    const auto amount = static_cast<int64_t>(1 + dice.below(1000));
    return transact(database, [&](Transaction& transaction) {
        const std::string seen = get_text(transaction, account(transaction, witness), "after");
        Vertex& receipt = add_vertex(transaction, token);
        put_label(transaction, receipt, "Receipt");
        if (!seen.empty()) put_text(transaction, receipt, "after", seen);
        book(transaction, receipt, account(transaction, from), -amount);
        book(transaction, receipt, account(transaction, to), amount);
    });
}

Status import_ring(Database& database, const std::string& token) {
    bulk::Options options;
    options.create_endpoints = true;
    bulk::Report report;
    return bulk::load(database, "importing a ring", options, report, [&](bulk::Loader& loader) -> Status {
        LabelId label{};
        GDI_TRY(loader.label("ring=" + token, label));
        RingEdges edges(database.job(), token, label);
        return loader.add(edges);
    });
}

Status declare(Database& database, const std::string& token) {
    return need_label(database, "label=" + token);
}

Status verify(const Image& image, const Tokens& acknowledged, const Tokens& refused) {
    Tokens present;
    GDI_TRY(verify_accounts(image, present));
    GDI_TRY(verify_labels(image, present));
    for (const std::string& token : acknowledged) {
        if (!present.contains(token)) return broken(token, "was acknowledged and is lost");
    }
    for (const std::string& token : refused) {
        if (present.contains(token)) return broken(token, "was refused and came back");
    }
    return {};
}

}  // namespace gdi::testing::ledger
