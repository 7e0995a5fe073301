#include "tag_counts.hpp"

#include <tuple>

#include "together.hpp"

namespace gdi::queries {
namespace {

struct Question {
    VertexUid message;
    uint32_t tag;
    int32_t asker;
};

struct Answer {
    uint32_t tag;
    uint32_t window;
};

// A row as it travels, with its name apart.
struct RowHead {
    VertexUid tag;
    uint64_t first_count;
    uint64_t second_count;
    uint64_t name_size;
};

std::vector<Question> ask_about_messages(const TagJoin& join, const std::vector<Vertex>& tags) {
    std::vector<std::vector<Question>> questions(static_cast<size_t>(ranks()));
    together([&] {
        const int self = rank();
        for (uint32_t tag = 0; tag < tags.size(); ++tag) {
            for (const VertexUid message : tags[tag].neighbour_uids(incoming | undirected, join.edges)) {
                questions[static_cast<size_t>(owner_of(join.database, message))].push_back({message, tag, self});
            }
        }
    });
    return alltoallv(questions);
}

std::vector<Answer> answer_about_messages(const TagJoin& join, std::vector<Question> questions) {
    std::ranges::sort(questions, {}, &Question::message);
    std::vector<std::vector<Answer>> answers(static_cast<size_t>(ranks()));
    together([&] {
        Window window = Window::neither;
        for (size_t i = 0; i < questions.size(); ++i) {
            const Question& question = questions[i];
            if (i == 0 || question.message != questions[i - 1].message) {
                window = join.window_of(join.transaction.vertex(question.message));
            }
            if (window == Window::neither) continue;
            answers[static_cast<size_t>(question.asker)].push_back({question.tag, static_cast<uint32_t>(window)});
        }
    });
    return alltoallv(answers);
}

// The counts come last only so that tags of one name have an order that does not depend on the ranks.
void keep_first(std::vector<Bi2Row>& rows, size_t limit) {
    const auto end = rows.begin() + static_cast<ptrdiff_t>(std::min(limit, rows.size()));
    std::ranges::partial_sort(rows, end, {}, [](const Bi2Row& row) {
        return std::tuple(~row.difference(), std::string_view(row.name), row.first_count, row.second_count);
    });
    rows.erase(end, rows.end());
}

std::vector<Bi2Row> gather_rows(const std::vector<Bi2Row>& own) {
    std::vector<RowHead> heads;
    std::vector<char> names;
    for (const Bi2Row& row : own) {
        heads.push_back({row.tag, row.first_count, row.second_count, row.name.size()});
        names.insert(names.end(), row.name.begin(), row.name.end());
    }
    heads = allgatherv(heads);
    names = allgatherv(names);

    std::vector<Bi2Row> all;
    all.reserve(heads.size());
    const char* name = names.data();
    for (const RowHead& head : heads) {
        all.push_back({head.tag, {name, name + head.name_size}, head.first_count, head.second_count});
        name += head.name_size;
    }
    return all;
}

}  // namespace

int owner_of(GDI_Database database, VertexUid vertex) {
    int owner = 0;
    check(GDIX_GetOwnerOfVertex(&owner, vertex, database));
    return owner;
}

std::vector<Bi2Row> count_tags(const TagJoin& join, const std::vector<Vertex>& tags, size_t limit) {
    std::vector<Bi2Row> rows;
    together([&] {
        for (const Vertex tag : tags) rows.push_back({tag.uid(), join.name_of(tag), 0, 0});
    });
    for (const Answer answer : answer_about_messages(join, ask_about_messages(join, tags))) {
        Bi2Row& row = rows[answer.tag];
        ++(static_cast<Window>(answer.window) == Window::first ? row.first_count : row.second_count);
    }
    keep_first(rows, limit);
    rows = gather_rows(rows);
    keep_first(rows, limit);
    return rows;
}

}  // namespace gdi::queries
