// The models of `qsort` and `bsearch`. Each first makes exactly the comparisons that glibc makes,
// and then probes the comparator (comparator.hpp) to find what another libc could do differently.
//
// MergeSort is glibc's `qsort`. OtherSorts finds the runs of elements that the comparator does not
// rank strictly, and disputes the bits in which they differ. BinarySearch is glibc's `bsearch`. It
// also checks that the array is sorted, and looks for other elements that match.
#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "oracle/libc/comparator.hpp"

namespace pmc::oracle {
namespace {

using Order = Comparator::Order;
using Answer = Comparator::Answer;
using Exception = Comparator::Exception;

constexpr Word sample_size = 8;

/// Returns a few positions spread evenly over an array, including both ends. Probing all positions
/// would take longer than the sort or search itself.
std::vector<Word> sample_of(Word count, Word most = sample_size) {
    std::vector<Word> positions(std::min(count, most));
    for (Word index = 1; index < positions.size(); ++index)
        positions[index] = index * (count - 1) / (positions.size() - 1);
    return positions;
}

struct Elements {
    Value base;
    Word count = 0;
    Word size = 0;

    [[nodiscard]] Value at(Word position) const { return base.moved(position * size); }
};

/// glibc's merge sort. Large elements stay in place until their order is known; the others move
/// after each merge, which a comparator can see.
class MergeSort {
  public:
    /// An exception, and the positions of the two elements that the comparator was given.
    struct Interruption {
        Exception exception;
        std::array<Word, 2> positions;
    };

    MergeSort(LibcCall& call, Comparator& compare, Elements array, Elements scratch)
        : call_(call), compare_(compare), array_(array), scratch_(scratch), order_(array.count) {
        std::iota(order_.begin(), order_.end(), 0);
    }

    std::optional<Interruption> run() {
        auto interruption = sort(0, order_.size());
        if (!interruption && array_.size > largest_moved) rearrange(0, order_.size());
        return interruption;
    }

  private:
    static constexpr Word largest_moved = 32;

    [[nodiscard]] Value element(std::size_t position) const { return array_.at(order_[position]); }

    std::optional<Interruption> sort(std::size_t begin, std::size_t end) {
        if (end - begin <= 1) return std::nullopt;
        const std::size_t middle = begin + (end - begin) / 2;
        if (auto interruption = sort(begin, middle)) return interruption;
        if (auto interruption = sort(middle, end)) return interruption;
        std::vector<std::uint32_t> merged;
        merged.reserve(end - begin);
        std::size_t left = begin;
        std::size_t right = middle;
        while (left < middle && right < end) {
            const Answer answer = compare_.call(element(left), element(right));
            if (const auto* exception = std::get_if<Exception>(&answer))
                return Interruption{*exception, {order_[left], order_[right]}};
            merged.push_back(order_[answer != Answer(Order::Greater) ? left++ : right++]);
        }
        while (left < middle) merged.push_back(order_[left++]);
        // What is left of the right half is in its place already.
        std::ranges::copy(merged, &order_[begin]);
        if (array_.size <= largest_moved) rearrange(begin, begin + merged.size());
        return std::nullopt;
    }

    void rearrange(std::size_t begin, std::size_t end) {
        for (std::size_t position = begin; position < end; ++position) {
            call_.copy(scratch_.at(position), element(position), array_.size);
            order_[position] = static_cast<std::uint32_t>(position);
        }
        call_.copy(array_.at(begin), scratch_.at(begin), (end - begin) * array_.size);
    }

    LibcCall& call_;
    Comparator& compare_;
    Elements array_;
    Elements scratch_;
    /// For each position, the element of the array that belongs there.
    std::vector<std::uint32_t> order_;
};

/// Disputes whatever another sorting algorithm could have left different from MergeSort's result.
class OtherSorts {
  public:
    OtherSorts(LibcCall& call, Comparator& compare, Elements array, Elements scratch)
        : call_(call),
          memory_(call.run.memory),
          compare_(compare),
          array_(array),
          mirror_(scratch) {
        for (Word position = 0; position < array.count; ++position)
            call.copy(mirrored(position), array.at(position), array.size);
    }

    /// Every sort compares each element at least once. So the exception is certain if one element
    /// always causes it, and no different exception can come first.
    void check_exception(const MergeSort::Interruption& interruption) {
        const Answer thrown = interruption.exception;
        const auto always_throws = [&](Word position) {
            for (Word other = 0; other < array_.count; ++other) {
                if (other != position && answers(position, other) != std::pair(thrown, thrown))
                    return false;
            }
            return true;
        };
        compare_.run_probes(unspecified::comparisons, [&] {
            return std::ranges::any_of(interruption.positions, always_throws) &&
                   probe_pairs([&](Word, Word, const Answers& given) {
                       return (is_order(given.first) || given.first == thrown) &&
                              (is_order(given.second) || given.second == thrown);
                   });
        });
    }

    void check_order() {
        // For each position, the last position whose element is not strictly greater.
        std::vector<Word> tied_to(array_.count);
        compare_.run_probes(unspecified::comparisons, [&] {
            return probe_pairs([&](Word first, Word second, const Answers& given) {
                if (given != Answers(Order::Less, Order::Greater))
                    tied_to[first] = std::max(tied_to[first], second);
                return is_order(given.first) && is_order(given.second);
            });
        });
        for (Word first = 0, last = 0; first < array_.count; first = ++last) {
            for (Word position = first; position <= last; ++position)
                last = std::max(last, tied_to[position]);
            if (last == first) continue;
            for (Word offset = 0; offset < array_.size; offset += word_bytes) {
                dispute_differences({array_.at(first).moved(offset), last - first + 1, array_.size},
                                    std::min(word_bytes, array_.size - offset));
            }
        }
    }

  private:
    /// The answers for two elements, in both orders.
    using Answers = std::pair<Answer, Answer>;

    static bool is_order(const Answer& answer) { return std::holds_alternative<Order>(answer); }

    /// Probes use a reversed copy of the array, which exposes a comparator that compares addresses.
    [[nodiscard]] Value mirrored(Word position) const {
        return mirror_.at(mirror_.count - 1 - position);
    }

    Answers answers(Word one, Word other) {
        return {compare_.probe(mirrored(one), mirrored(other)),
                compare_.probe(mirrored(other), mirrored(one))};
    }

    /// Whether `accept` takes the answers for all neighbours, and for all pairs of a sample.
    template <typename Accept>
    bool probe_pairs(const Accept& accept) {
        for (Word second = 1; second < array_.count; ++second) {
            if (!accept(second - 1, second, answers(second - 1, second))) return false;
        }
        const std::vector<Word> sample = sample_of(array_.count);
        for (const Word first : sample) {
            for (const Word second : sample) {
                if (first + 1 < second && !accept(first, second, answers(first, second)))
                    return false;
            }
        }
        return true;
    }

    /// Disputes the bits in which the fields differ. The fields are the same `width` bytes of each
    /// element in a run that may be in any order.
    void dispute_differences(Elements fields, Word width) {
        const auto field = [&](Word position) {
            return memory_.load(fields.at(position), width, width);
        };
        const Value first = field(0);
        Word differing = 0;
        bool are_interchangeable = true;
        for (Word position = 1; position < fields.count; ++position) {
            const Value other = field(position);
            differing |= call_.run.monitor.uncertainties.differing_bits(first, other);
            if (!are_interchangeable || first == other) continue;
            are_interchangeable = memory_.are_interchangeable(first, other);
            if (are_interchangeable)
                call_.run.counter.burn_fuel(memory_.find(other)->size / word_bytes);
        }
        if (differing == 0) return;
        const std::uint32_t dispute = call_.dispute(unspecified::equal_elements);
        for (Word position = 0; position < fields.count; ++position) {
            const Value value = field(position);
            if (are_interchangeable) {
                memory_.mark_interchangeable(value, dispute);
            } else {
                memory_.store(fields.at(position), width,
                              call_.run.monitor.uncertainties.disputed(value, differing, dispute));
            }
        }
    }

    LibcCall& call_;
    Memory& memory_;
    Comparator& compare_;
    Elements array_;
    Elements mirror_;
};

Value model_qsort(LibcCall& call) {
    const Elements array{call[0], call.word(1), call.word(2)};
    if (array.count <= 1) return no_result;
    if (array.size == 0) call.undefined("is given elements of no size");
    Word bytes = 0;
    if (__builtin_mul_overflow(array.count, array.size, &bytes)) bytes = all_bits;
    Memory& memory = call.run.memory;
    memory.check_access(array.base, bytes, Memory::Access::Write);
    const Elements scratch{memory.allocate({.name = "qsort"}, bytes), array.count, array.size};

    Comparator compare(call, call[3]);
    const auto interruption = MergeSort(call, compare, array, scratch).run();
    OtherSorts others(call, compare, array, scratch);
    if (interruption) {
        others.check_exception(*interruption);
        call.fill(array.base, bytes, Value::unknown(Cause::Unwritten));
    } else {
        others.check_order();
    }
    memory.release(scratch.base, {});
    return interruption ? interruption->exception.value : no_result;
}

class BinarySearch {
  public:
    explicit BinarySearch(LibcCall& call)
        : call_(call), count_(call.word(2)), size_(call.word(3)), compare_(call, call[4]) {}

    Value run() {
        Word low = 0;
        for (Word high = count_; low < high;) {
            const Word middle = (low + high) / 2;
            const Answer answer = compare_.call(call_[0], element(middle));
            if (const auto* exception = std::get_if<Exception>(&answer)) return thrown(*exception);
            if (answer == Answer(Order::Equal)) return found(middle);
            if (answer == Answer(Order::Less)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        compare_.run_probes(unspecified::unsorted, [&] { return is_sorted_around(low, low); });
        return {};
    }

  private:
    Value element(Word position) {
        return call_.run.arithmetic.apply(RuleId::Add, call_[1], {position * size_, 0},
                                          *call_.run.monitor.site);
    }

    bool gives(Word position, const Answer& answer) {
        return compare_.probe(call_[0], element(position)) == answer;
    }

    /// Whether the key is greater than the sampled elements before `begin`, and less than those
    /// from `end` on.
    bool is_sorted_around(Word begin, Word end) {
        // A search is quick, so only the ends of a long array are probed.
        const Word most = count_ <= sample_size ? sample_size : 2;
        return std::ranges::all_of(sample_of(count_, most), [&](Word position) {
            if (position < begin) return gives(position, Order::Greater);
            return position < end || gives(position, Order::Less);
        });
    }

    Value thrown(const Exception& exception) {
        compare_.run_probes(unspecified::comparisons, [&] {
            return std::ranges::all_of(sample_of(count_),
                                       [&](Word position) { return gives(position, exception); });
        });
        return exception.value;
    }

    /// Counts the consecutive matches next to `position`, in the direction `step`. The matches of a
    /// sorted array are adjacent, so an exponential search finds their end.
    Word matches_beyond(Word position, Word step, Word room) {
        const auto matches = [&](Word distance) {
            return distance <= room && gives(position + step * distance, Order::Equal);
        };
        Word found = 0;
        Word leap = 1;
        for (; matches(found + leap); leap *= 2) found += leap;
        for (leap /= 2; leap > 0; leap /= 2) {
            if (matches(found + leap)) found += leap;
        }
        return found;
    }

    Value found(Word position) {
        Word before = 0;
        Word after = 0;
        compare_.run_probes(unspecified::unsorted, [&] {
            before = matches_beyond(position, all_bits, position);
            after = matches_beyond(position, 1, count_ - 1 - position);
            return is_sorted_around(position - before, position + after + 1);
        });
        const Value match = element(position);
        if (before + after == 0 || size_ == 0) return match;
        UncertaintyTable& uncertainties = call_.run.monitor.uncertainties;
        const std::uint32_t dispute = call_.dispute(unspecified::equal_matches);
        if (!match.is_address() || match.uncertainty_index() != 0)
            return uncertainties.disputed(match, all_bits, dispute);
        const Uncertainty uncertainty{.disputed = all_bits,
                                      .dispute = dispute,
                                      .candidates = Candidates{size_, before, after}};
        return {match.bits, match.block() | uncertainties.make(0, uncertainty).tag};
    }

    LibcCall& call_;
    Word count_;
    Word size_;
    Comparator compare_;
};

Value model_bsearch(LibcCall& call) { return BinarySearch(call).run(); }

}  // namespace

std::span<const LibcFunction> sorting_functions() {
    static constexpr auto table = std::to_array<LibcFunction>({
        {"qsort", 4, forbidding_null<model_qsort, 0>},
        {"bsearch", 5, forbidding_null<model_bsearch, 1>},
    });
    return table;
}

}  // namespace pmc::oracle
