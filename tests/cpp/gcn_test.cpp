#include <unistd.h>

#include <cmath>
#include <filesystem>

#include "cpp/fixture.hpp"

namespace {

// Two paths of four people. Only the first of each has a word, and only they are for training.
class CppGcn : public Cpp {
protected:
    CppGcn() {
        if (gdi::rank() == 0) db.transact([&](gdi::Transaction& tx) { add_paths(tx); });
        gdi::barrier();
    }

    void add_paths(gdi::Transaction& tx) const {
        std::vector<gdi::Vertex> made;
        for (int i = 0; i < 8; ++i) {
            made.push_back(tx.create(person, std::to_string(i)).set(name, i < 4 ? "left" : "right"));
            if (i % 4 == 0) made.back().set(split, "train").set(words, std::vector<int>(1, i));
            if (i % 4 == 1) made.back().set(split, "test");
            if (i % 4 > 0) made.back().connect(made[made.size() - 2]);
        }
    }

    gdi::GcnOptions options() const {
        return {.features = words,
                .classes = name,
                .split = split,
                .feature_format = gdi::FeatureFormat::indices,
                .epochs = 15,
                .learning_rate = 0.1,
                .dropout = 0};
    }

    gdi::Property<std::vector<int>> words = db.property<std::vector<int>>("words");
    gdi::Property<std::string> split = db.property<std::string>("split");
};

TEST_F(CppGcn, LearnsPredictsAndStoresClasses) {
    gdi::ScopedTransaction tx = db.begin_collective();
    const gdi::Projection graph(tx);
    const gdi::Gcn trained = gdi::Gcn::train(tx, graph, options());
    EXPECT_EQ(trained.feature_count(), 5U);
    EXPECT_THAT(trained.classes(), ElementsAre("left", "right"));
    const std::vector<uint32_t> predicted = trained.predict(tx, graph, words);
    const gdi::Accuracies shares = trained.score(tx, graph, predicted, name, split);
    EXPECT_EQ(shares.train, 1);
    EXPECT_TRUE(std::isnan(shares.validation));
    EXPECT_EQ(shares.test, 1);
    EXPECT_EQ(trained.score(tx, graph, std::vector<uint32_t>(graph.size()), name, split).test, 0.5);

    const std::string path = std::filesystem::temp_directory_path() / ("gdi-test-" + std::to_string(getpid()) + ".gcn");
    trained.save(path);
    const gdi::Gcn loaded = gdi::Gcn::load(db, path);
    std::filesystem::remove(path);
    EXPECT_EQ(loaded.probabilities(tx, graph, words), trained.probabilities(tx, graph, words));
    EXPECT_CODE(gdi::Gcn::load(db, path), GDI_ERROR_NO_SUCH_FILE);
    tx.commit();

    const auto guess = db.property<std::string>("guess");
    EXPECT_CODE(loaded.set(graph, age, predicted), GDI_ERROR_PROPERTY_TYPE);
    EXPECT_CODE(loaded.set(graph, guess, std::vector<uint32_t>(graph.size(), 2)), GDI_ERROR_RANGE);
    loaded.set(graph, guess, predicted);
    EXPECT_EQ(db.begin().at(person, "1").get(guess), "left");
    EXPECT_EQ(db.begin().at(person, "5").get(guess), "right");
}

TEST_F(CppGcn, RefusesWrongCallsOnEveryRank) {
    const gdi::Projection graph(db.begin_collective());
    EXPECT_CODE(gdi::Gcn::train(db.begin(), graph, options()), GDI_ERROR_WRONG_TYPE);
    gdi::GcnOptions wrong = options();
    wrong.dropout = 1;
    EXPECT_CODE(gdi::Gcn::train(db.begin_collective(), graph, wrong), GDI_ERROR_RANGE);
    wrong = options();
    wrong.seed = static_cast<uint64_t>(gdi::rank());
    EXPECT_CODE(gdi::Gcn::train(db.begin_collective(), graph, wrong),
                gdi::ranks() > 1 ? GDI_ERROR_NOT_SAME : GDI_SUCCESS);
    GDIX_GCN none = GDIX_GCN_NULL;
    EXPECT_EQ(GDIX_FreeGCN(&none), GDI_ERROR_ARGUMENT);

    if (gdi::rank() == 0) db.transact([&](gdi::Transaction& tx) { tx.at(person, "3").erase(); });
    gdi::barrier();
    EXPECT_CODE(gdi::Gcn::train(db.begin_collective(), graph, options()), GDI_ERROR_VERTEX);
}

TEST_F(CppGcn, DefaultsAreThoseOfTheCInterface) {
    const GDIX_GCNParams c = GDIX_GCN_PARAMS_INIT;
    const gdi::GcnOptions cpp{words, name};
    EXPECT_EQ(
        std::tie(c.layers, c.hidden_units, c.epochs, c.seed, c.learning_rate, c.dropout, c.weight_decay),
        std::tie(cpp.layers, cpp.hidden_units, cpp.epochs, cpp.seed, cpp.learning_rate, cpp.dropout, cpp.weight_decay));
}

}  // namespace
