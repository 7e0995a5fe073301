#include <gmock/gmock.h>

#include "collectives/fixtures.hpp"

namespace gdi::collectives {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

bool is_last(const Communicator& communicator) {
    return number(communicator.rank()) == communicator.size() - 1;
}

TEST(Agree, PrefersTheLowestFailureToWarningsAndToSuccess) {
    with_communicator([](Communicator& communicator) {
        const uint32_t me = number(communicator.rank());
        const uint32_t middle = communicator.size() / 2;
        EXPECT_TRUE(communicator.agree({}).ok());

        const Status warning = error(GDI_WARNING_OTHER, "warning {}", me);
        const Status warned = communicator.agree(me >= middle ? warning : Status());
        EXPECT_EQ(warned.code(), GDI_WARNING_OTHER);
        EXPECT_EQ(warned.message(), fmt::format("warning {}", middle));

        const Status failed = communicator.agree(me >= middle ? error(GDI_ERROR_IO, "failure {}", me) : warning);
        EXPECT_EQ(failed.code(), GDI_ERROR_IO);
        EXPECT_EQ(failed.message(), fmt::format("failure {}", middle));
    });
}

TEST(RequireSame, ExplainsADifferenceOnEveryRankAndTheJobGoesOn) {
    with_communicator([](Communicator& communicator) {
        const bool last = is_last(communicator);
        const Status arguments = communicator.require_same("GDI_CreateLabel", text_bytes(last ? "a" : "b"));
        const Status calls = communicator.require_same(last ? "GDI_FreeLabel" : "GDI_CreateLabel", {});
        EXPECT_TRUE(communicator.require_same("GDI_CreateLabel", text_bytes("a")).ok());
        const int expected = communicator.size() > 1 ? GDI_ERROR_NOT_SAME : GDI_SUCCESS;
        EXPECT_EQ(arguments.code(), expected);
        EXPECT_EQ(calls.code(), expected);
        if (communicator.size() == 1) return;
        const uint32_t odd = communicator.size() - 1;
        EXPECT_THAT(arguments.message(),
                    HasSubstr(fmt::format("ranks 0 and {} passed different arguments to GDI_CreateLabel", odd)));
        EXPECT_THAT(calls.message(),
                    HasSubstr(fmt::format("rank 0 called GDI_CreateLabel where rank {} called GDI_FreeLabel", odd)));
    });
}

// The action gets whether this rank is the odd one out. Every rank must fail by the barrier after it.
void expect_job_fails(int code, const ::testing::Matcher<std::string>& message,
                      const std::function<void(Communicator&, bool)>& action) {
    with_communicator([&](Communicator& communicator) {
        if (communicator.size() == 1) return;
        try {
            communicator.barrier();
            action(communicator, is_last(communicator));
            communicator.barrier();
            ADD_FAILURE() << "nothing was noticed";
        } catch (const Failure& failure) {
            EXPECT_EQ(failure.status().code(), code);
            EXPECT_THAT(failure.what(), message);
        }
    });
}

void expect_mismatch(const char* one, const char* other, const std::function<void(Communicator&, bool)>& action) {
    expect_job_fails(GDI_ERROR_NOT_SAME, AllOf(HasSubstr(one), HasSubstr(other)), action);
}

TEST(Mismatch, OfCollectivesNamesBoth) {
    expect_mismatch("barrier", "GDI_CreateLabel", [](Communicator& communicator, bool odd) {
        if (odd) return communicator.barrier();
        ADD_FAILURE() << communicator.require_same("GDI_CreateLabel", {}).code();
    });
}

TEST(Mismatch, OfSizesTypesOrOperatorsGivesNobodyAResult) {
    expect_mismatch("allreduce (sum of 1 uint64)", "(sum of 5000 uint64)", [](Communicator& communicator, bool odd) {
        Words values(odd ? 5000 : 1);
        communicator.allreduce(std::span(values), Op::sum);
        ADD_FAILURE() << values[0];
    });
    expect_mismatch("1 int32", "1 float", [](Communicator& communicator, bool odd) {
        const bool zero = odd ? communicator.allreduce(1, Op::sum) == 0 : communicator.allreduce(1.0F, Op::sum) == 0;
        ADD_FAILURE() << zero;
    });
    expect_mismatch("min of", "max of", [](Communicator& communicator, bool odd) {
        const int result = communicator.allreduce(1, odd ? Op::min : Op::max);
        ADD_FAILURE() << result;
    });
}

TEST(Mismatch, ThatBlocksNobodyAtFirstIsStillNamedManyCallsLater) {
    expect_mismatch("broadcast (0 bytes, root 0)", "broadcast (0 bytes, root",
                    [](Communicator& communicator, bool odd) {
                        communicator.broadcast({}, odd ? communicator.rank() : Rank{0});
                        for (int call = 0; call < 300; ++call) communicator.broadcast({}, Rank{0});
                    });
}

TEST(Mismatch, FreesASenderThatWaitsForRoom) {
    expect_mismatch("broadcast", "reduce", [](Communicator& communicator, bool odd) {
        Words values(odd ? 200'000 : 0);
        if (!odd) return communicator.reduce(std::span(values), Op::sum, Rank{communicator.size() - 1});
        communicator.broadcast(std::as_writable_bytes(std::span(values)), communicator.rank());
    });
}

TEST(Mismatch, OfAlltoallvCountsIsFoundEvenIfNothingIsSent) {
    expect_mismatch("alltoallv", "expected", [](Communicator& communicator, bool odd) {
        Words receive_counts(communicator.size());
        receive_counts[0] = odd ? 1 : 0;
        Words received(receive_counts[0]);
        communicator.alltoallv(Words(), Words(communicator.size()), received, receive_counts);
    });
}

TEST(Mismatch, WithARankThatLeavesEndsTheOthersWaits) {
    expect_mismatch("barrier", "finalize", [](Communicator& communicator, bool odd) {
        if (odd) communicator.leave();
    });
}

TEST(Mismatch, IsNotSeenInARankThatIsOnlySlow) {
    with_communicator([](Communicator& communicator) {
        communicator.broadcast({}, Rank{0});
        if (is_last(communicator)) communicator.job().sleep(std::chrono::milliseconds(130));
        EXPECT_EQ(communicator.allreduce(1U, Op::sum), communicator.size());
    });
}

TEST(BadArguments, EndTheJobWithTheReason) {
    expect_job_fails(GDI_ERROR_ARGUMENT, HasSubstr("the root is not a rank"),
                     [](Communicator& communicator, bool) { communicator.broadcast({}, Rank{communicator.size()}); });
    expect_job_fails(GDI_ERROR_ARGUMENT, HasSubstr("the size of a buffer"), [](Communicator& communicator, bool odd) {
        Words all(communicator.size() - (odd ? 1 : 0));
        communicator.allgather(Words(1), all);
    });
}

}  // namespace
}  // namespace gdi::collectives
