#include "gdi/bulk/support.hpp"
#include "gdi/bulk/vertex_rewrite.hpp"
#include "gdi/transactions/transaction.hpp"

namespace gdi::testing {
namespace {

// Adds records to every vertex but "b", and fails at the vertex "bad".
class Appender final : public VertexEditor {
public:
    explicit Appender(Buffer records) : records_(std::move(records)) {}

    bool selects(LocalVertex& vertex) override { return as_text(vertex.id()) != "b"; }
    Status edit(Vertex& vertex) override {
        if (as_text(vertex.attributes().id()) == "bad") return error(GDI_ERROR_RANGE, "not this one");
        for (const Record record : Records(records_)) append(vertex.part_for(record.key).edit(), record.whole);
        return {};
    }

private:
    Buffer records_;
};

Status append_to_vertices(const Graph& graph, const std::string& records, VertexRewrite::Scope scope) {
    Appender appender(records_from(graph, records));
    return rewrite_vertices(graph.engine(), "a test", {}, appender, scope);
}

TEST(Rewrite, AddsPropertiesThatPushEdgesOutOfTheBlock) {
    with_graph([](Graph& graph) {
        ASSERT_TRUE(load_input(graph, {{"a", "b", "c"}, {"a>b", "a>b", "a>b", "a>c", "c>b name=x"}}).ok());
        const std::string first = " name=" + std::string(130, 'n');
        const std::string second = " tags=" + std::string(700, 't');
        EXPECT_EQ(append_to_vertices(graph, first, VertexRewrite::Scope::properties).message(), "");
        EXPECT_EQ(append_to_vertices(graph, second, VertexRewrite::Scope::properties).message(), "");
        EXPECT_THAT(dump(graph), ElementsAre("a" + first + second, "a>b", "a>b", "a>b", "a>c", "b",
                                             "c" + first + second, "c>b name=x"));
    });
}

TEST(Rewrite, ANewLabelReachesTheIdTable) {
    with_graph([](Graph& graph) {
        ASSERT_TRUE(load_input(graph, {{"a", "b"}, {"a>b:City id=e", "b>a:City id=f"}}).ok());
        EXPECT_EQ(append_to_vertices(graph, ":Person", VertexRewrite::Scope::everything).message(), "");
        EXPECT_EQ(audited(graph).table_entries, 4U);
        const Txn txn(graph);
        EXPECT_NE(txn.find("a", graph.person), GDI_VERTEX_NULL);
        EXPECT_EQ(txn.find("a"), GDI_VERTEX_NULL);
        EXPECT_NE(txn.find("b"), GDI_VERTEX_NULL);
    });
}

TEST(Rewrite, AFailureOnOneRankChangesNothingOnAny) {
    with_graph([](Graph& graph) {
        ASSERT_TRUE(load_input(graph, {{"1", "2", "3", "4", "5", "6", "bad"}}).ok());
        const Lines before = dump(graph);
        const AuditTotals totals = audited(graph);
        EXPECT_EQ(
            append_to_vertices(graph, " name=" + std::string(900, 'n'), VertexRewrite::Scope::properties).message(),
            "not this one");
        EXPECT_EQ(dump(graph), before);
        EXPECT_TRUE(audited(graph) == totals);
    });
}

TEST(IdTable, GrowsAtTheStartOfACollectiveTransactionOnceItIsOutgrown) {
    with_graph([](Graph& graph) {
        std::unique_ptr<Database> small;
        ASSERT_TRUE(
            Database::create(graph.engine().communicator(), {.memory_size = 8U << 20, .table_roots = 1}, small).ok());
        Transaction transaction(*small);
        ASSERT_TRUE(transaction.start(ReadMode::optimistic).ok());
        for (int i = 0; i < 900; ++i) {
            Vertex* vertex = nullptr;
            ASSERT_TRUE(transaction.create_vertex(text_bytes(graph.id_on(graph.rank, std::to_string(i))), vertex).ok());
        }
        ASSERT_EQ(transaction.commit().message(), "");
        EXPECT_TRUE(small->table().is_outgrown());

        ASSERT_TRUE(transaction.start(ReadMode::collective).ok());
        ASSERT_TRUE(transaction.commit().ok());
        EXPECT_EQ(small->table().roots(), 180U);
        EXPECT_FALSE(small->table().is_outgrown());
        AuditTotals totals;
        EXPECT_EQ(audit(*small, totals).message(), "");
        EXPECT_EQ(totals.table_entries, 900 * graph.job.size());
        EXPECT_TRUE(small->close().ok());
    });
}

}  // namespace
}  // namespace gdi::testing
