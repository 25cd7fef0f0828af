// Each fault is a subclass of Translator that overrides one step. To add a fault, write the
// subclass and give it a row in the table at the end.

#include "languages/clight/backends/faults.hpp"

#include <fmt/format.h>

#include "languages/clight/syntax/typing.hpp"

namespace pmc::languages::clight {
namespace {

using Text = const std::string&;

struct DropFence final : Translator {
    using Translator::Translator;
    void fence() override {}
};

struct ReorderStores final : Translator {
    using Translator::Translator;
    /// The variable in which the statement stores a constant, or null for any other statement.
    static const Symbol* target_of(const Stmt* stmt) {
        const auto* const assign = stmt->as<Assign>();
        const bool is_plain =
            assign != nullptr && assign->place->is<Var>() && is_constant(*assign->value);
        return is_plain ? assign->place->as<Var>()->symbol : nullptr;
    }
    void statements(Statements list) override {
        for (std::size_t second = 1; second < list.size(); ++second) {
            const Symbol* const earlier = target_of(list[second - 1]);
            const Symbol* const later = target_of(list[second]);
            if (earlier == nullptr || later == nullptr || earlier == later) continue;
            std::swap(list[second - 1], list[second]);
            ++second;
        }
        Translator::statements(std::move(list));
    }
};

struct PlainAtomic final : Translator {
    using Translator::Translator;
    std::string atomic(const Atomic& atomic, std::span<const std::string> arguments) override {
        return Translator::atomic(atomic, arguments)
            .insert(std::string_view("pmc_").size(), "plain_");
    }
};

struct IncrementYieldsNew final : Translator {
    using Translator::Translator;
    std::string atomic(const Atomic& atomic, std::span<const std::string> arguments) override {
        return Translator::atomic(atomic, arguments) +
               (atomic.kind == Atomic::Kind::Increment ? " + 1" : "");
    }
};

struct ShortNotNarrowed final : Translator {
    using Translator::Translator;
    std::string conversion(const Type& from, const Type& to, Text operand) override {
        return Translator::conversion(from, to.size == 2 ? *int_type() : to, operand);
    }
};

struct UnsignedToFloatSigned final : Translator {
    using Translator::Translator;
    std::string conversion(const Type& from, const Type& to, Text operand) override {
        const bool is_hit = &from == unsigned_type() && to.is(Type::Kind::Float);
        return Translator::conversion(from, to, is_hit ? "(int)" + operand : operand);
    }
};

struct LogicalShift final : Translator {
    using Translator::Translator;
    std::string operation(const Binary& binary, const Type& type, Text left, Text right) override {
        if (binary.op != Op::Right || type.is_unsigned)
            return Translator::operation(binary, type, left, right);
        return fmt::format("((int)((unsigned){} >> {}))", left, right);
    }
};

struct SignedComparison final : Translator {
    using Translator::Translator;
    std::string operation(const Binary& binary, const Type& type, Text left, Text right) override {
        if (!compares(binary.op) || !is_unsigned(binary))
            return Translator::operation(binary, type, left, right);
        return Translator::operation(binary, type, "(int)" + left, "(int)" + right);
    }
};

struct ExcessPrecision final : Translator {
    using Translator::Translator;
    std::string operation(const Binary& binary, const Type& type, Text left, Text right) override {
        if (&type != float_type(4)) return Translator::operation(binary, type, left, right);
        return Translator::operation(binary, *float_type(8), "(double)" + left, right);
    }
};

struct NoFallThrough final : Translator {
    using Translator::Translator;
    void switch_case(const Switch::Case& each) override {
        Translator::switch_case(each);
        line("break;");
    }
};

struct DoTestsFirst final : Translator {
    using Translator::Translator;
    void loop(const DoWhile& loop) override {
        line(fmt::format("while ({}) {{", expression(*loop.condition)));
        loop_body(loop.body);
        line("}");
    }
};

}  // namespace

std::span<const Fault> faults() {
    static const std::vector<Fault> table{
        {{"drop-fence", "mfence() does nothing", "a fence did not wait for the buffer"},
         translate_with<DropFence>,
         Fault::Needs::Threads},
        {{"reorder-stores", "two neighbouring stores of constants change places",
          "two stores had changed places"},
         translate_with<ReorderStores>,
         Fault::Needs::Threads},
        {{"plain-atomic", "an atomic is a plain read and a plain write",
          "an atomic were not locked"},
         translate_with<PlainAtomic>,
         Fault::Needs::Threads},
        {{"increment-yields-new", "ATOMIC_INC yields the new value",
          "ATOMIC_INC yielded the new value"},
         translate_with<IncrementYieldsNew>},
        {{"short-not-narrowed", "a cast to 16 bits does nothing",
          "a cast to short kept all 32 bits"},
         translate_with<ShortNotNarrowed>},
        {{"unsigned-to-float-signed", "an unsigned becomes a float as an int would",
          "an unsigned were converted as an int"},
         translate_with<UnsignedToFloatSigned>},
        {{"logical-shift", ">> shifts zeros in", ">> lost the sign"}, translate_with<LogicalShift>},
        {{"signed-comparison", "unsigned numbers are compared as signed",
          "a comparison ignored unsigned"},
         translate_with<SignedComparison>},
        {{"excess-precision", "arithmetic on floats is done in double", "a float were not rounded"},
         translate_with<ExcessPrecision>},
        {{"no-fall-through", "each case ends with a break", "no case fell through"},
         translate_with<NoFallThrough>},
        {{"do-tests-first", "a do loop tests before its first turn", "do were while"},
         translate_with<DoTestsFirst>},
    };
    return table;
}

}  // namespace pmc::languages::clight
