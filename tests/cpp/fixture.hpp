// Every rank runs every test, on one small database.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <gdi/gdi.hpp>

#define EXPECT_CODE(expression, expected) EXPECT_EQ(code_thrown_by([&] { static_cast<void>(expression); }), expected)

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::UnorderedElementsAre;

template <class Work>
int code_thrown_by(Work work) {
    try {
        work();
    } catch (const gdi::Error& error) {
        return error.code();
    }
    return GDI_SUCCESS;
}

inline std::vector<std::string> ids_of(const std::vector<gdi::Vertex>& vertices) {
    std::vector<std::string> ids(vertices.size());
    std::ranges::transform(vertices, ids.begin(), [](gdi::Vertex vertex) { return vertex.id(); });
    return ids;
}

class Cpp : public testing::Test {
protected:
    // An ID that no other rank uses.
    static std::string own(const std::string& id) { return id + std::to_string(gdi::rank()); }

    gdi::Database db{gdi::Options{.memory_size = 16U << 20}};
    gdi::Label person = db.label("Person");
    gdi::Label knows = db.label("KNOWS");
    gdi::Property<int> age = db.property<int>("age");
    gdi::Property<std::string> name = db.property<std::string>("name");
};
