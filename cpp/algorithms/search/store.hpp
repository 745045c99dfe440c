// The states that either side has seen.
//
// A record is a state's code and a label of three bytes; records are never moved, and are known by their
// numbers. The index is an open-addressed table of four bytes a slot, 53 to 80% full: a record's number and,
// in the bits left over, part of its hash. Both sides share it, so that one probe also finds a meeting.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <vector>

namespace pivotplan::KERNEL::search {

struct Label {
    static constexpr uint32_t kDeepest = (1 << 22) - 1;

    uint32_t depth : 22;  // moves from the side's end, by the best way known
    uint32_t side : 1;    // 0 from the start, 1 from the target
    uint32_t closed : 1;  // expanded
};

class Store {
public:
    static constexpr uint32_t kNone = UINT32_MAX;
    static constexpr size_t kMost = 3'000'000'000;

    struct Found {
        uint32_t by_side[2] = {kNone, kNone};
    };

    explicit Store(size_t code_bytes);

    size_t size() const { return size_; }
    // The bytes in use once there is room for `more` records.
    size_t bytes(size_t more = 0) const { return (size_ + more) * stride_ + 4 * slots_for(size_ + more); }

    // Works for a moment towards room for `more` records. Nothing can be found or added until it says true.
    bool make_room(size_t more);
    uint32_t add(const uint8_t* code, uint64_t hash, Label label);

    uint8_t* code(uint32_t id) const { return pages_[id >> page_bits_].get() + (id & page_mask_) * stride_; }
    Label label(uint32_t id) const {
        Label label;
        std::memcpy(&label, code(id) + code_bytes_, sizeof label);
        return label;
    }
    void relabel(uint32_t id, Label label) { std::memcpy(code(id) + code_bytes_, &label, 3); }

    uint64_t hash(const uint8_t* code) const {
        uint64_t sum = 0;
        for (size_t at = 0; at < code_bytes_; at += 8) {
            sum = (sum ^ word(code, at)) * 0x9E3779B97F4A7C15;
            sum ^= sum >> 29;
        }
        sum *= 0xD6E8FEB86659FD93;
        return sum ^ sum >> 32;
    }

    Found find(const uint8_t* wanted, uint64_t hash) const {
        Found found;
        for (size_t at = home(hash); index_[at]; at = after(at))
            if (uint32_t id = candidate(at, hash); id != kNone && same(code(id), wanted))
                found.by_side[label(id).side] = id;
        return found;
    }

    // Hints that hide the two cache misses of `find`, to be given in this order.
    void expect_slot(uint64_t hash) const { prefetch(&index_[home(hash)]); }
    void expect_record(uint64_t hash) const {
        for (size_t at = home(hash); index_[at]; at = after(at))
            if (uint32_t id = candidate(at, hash); id != kNone) return prefetch(code(id));
    }

    static void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
        __builtin_prefetch(address);
#endif
    }

private:
    struct Free {
        void operator()(void* memory) const { std::free(memory); }
    };

    uint64_t word(const uint8_t* code, size_t at) const {
        uint64_t bits;
        std::memcpy(&bits, code + at, 8);
        return at + 8 > code_bytes_ ? bits << 8 * (at + 8 - code_bytes_) : bits;
    }
    bool same(const uint8_t* a, const uint8_t* b) const {
        for (size_t at = 0; at < code_bytes_; at += 8)
            if (word(a, at) != word(b, at)) return false;
        return true;
    }
    size_t home(uint64_t hash) const { return (hash >> 32) * slots_ >> 32; }
    size_t after(size_t at) const { return at + 1 == slots_ ? 0 : at + 1; }
    uint32_t candidate(size_t at, uint64_t hash) const {
        return (index_[at] ^ uint32_t(hash)) & ~id_mask_ ? kNone : (index_[at] & id_mask_) - 1;
    }
    size_t slots_for(size_t records) const;
    void enter(uint64_t hash);

    size_t code_bytes_, stride_, size_ = 0, indexed_ = 0, slots_ = 0;
    uint32_t page_bits_, page_mask_, id_mask_ = 0;
    std::vector<std::unique_ptr<uint8_t[], Free>> pages_;
    std::unique_ptr<uint32_t[], Free> index_;
};

}  // namespace pivotplan::KERNEL::search
