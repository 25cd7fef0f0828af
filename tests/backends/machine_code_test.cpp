#include "backends/native/machine_code.hpp"

#include <gtest/gtest.h>

#include <cstring>

namespace pmc::backends::native {
namespace {

std::string bytes_of(const MachineCode& code) { return {code.bytes.data(), code.size}; }

TEST(MachineCodeCache, TellsApartMoreInstructionsThanItHolds) {
    MachineCodeCache cache;
    for (std::int32_t number = 1000; number < 20'000; ++number) {
        const std::int32_t offset = -8 * (100 + number % 50);
        // mov qword [rbp + offset], number
        std::string expected = "\x48\xC7\x85........";
        std::memcpy(&expected[3], &offset, sizeof offset);
        std::memcpy(&expected[7], &number, sizeof number);
        ASSERT_EQ(bytes_of(cache.of({.op = Op::Move,
                                     .target = at(Register::Rbp, offset),
                                     .source = immediate(number)})),
                  expected);
    }
}

TEST(MachineCodeCache, FindsTheDistanceOfARelativeOperand) {
    MachineCodeCache cache;
    const Operand global(Operand::Kind::Global, 3);
    // This immediate has the bytes by which the distance is found.
    EXPECT_EQ(
        cache.of({.op = Op::Move, .target = global, .source = immediate(0x5D5C5B5A)}).distance_at,
        3);
    EXPECT_EQ(cache.of({.op = Op::Move, .target = Register::Rax, .source = immediate(0x5D5C5B5A)})
                  .distance_at,
              0);
    const MachineCode jump =
        cache.of({.op = Op::JumpIf, .condition = Condition::Less, .target = Label::Throw});
    EXPECT_EQ(bytes_of(jump).substr(0, jump.distance_at), "\x0F\x8C");
    EXPECT_EQ(jump.size, 6);
}

TEST(MachineCodeCache, RefusesWhatTheProcessorLacks) {
    MachineCodeCache cache;
    EXPECT_EQ(
        cache.of({.op = Op::Add, .target = Register::Rax, .source = immediate(1LL << 32)}).size, 0);
    EXPECT_EQ(
        cache.of({.op = Op::Move, .target = at(Register::Rax), .source = at(Register::Rcx)}).size,
        0);
    EXPECT_EQ(bytes_of(cache.of({.op = Op::Push, .target = Register::Rax})), "\x50");
}

}  // namespace
}  // namespace pmc::backends::native
