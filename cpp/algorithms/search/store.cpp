#include "store.hpp"

#include <algorithm>
#include <bit>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace pivotplan::KERNEL::search {
namespace {

constexpr size_t kPage = 16 << 20, kMoment = 8 << 20;  // bytes

// Zeroed memory that costs nothing until it is touched.
void* allocate(size_t bytes) {
    void* memory = std::calloc(bytes, 1);
    if (!memory) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    uintptr_t first = (uintptr_t(memory) + 4095) & ~uintptr_t(4095);
    if (bytes > 2 << 20) madvise(reinterpret_cast<void*>(first), bytes - 4096, MADV_HUGEPAGE);
#endif
    return memory;
}

}  // namespace

Store::Store(size_t code_bytes)
    : code_bytes_(code_bytes),
      stride_(code_bytes + 3),
      page_bits_(std::bit_width(kPage / stride_)),
      page_mask_((1u << page_bits_) - 1) {}

size_t Store::slots_for(size_t records) const {
    size_t slots = std::max<size_t>(slots_, 1024);
    while (5 * records > 4 * slots) slots += slots / 2;
    return std::min<size_t>(slots, UINT32_MAX);
}

bool Store::make_room(size_t more) {
    if (size_t slots = slots_for(size_ + more); slots > slots_) {
        index_.reset();  // it is rebuilt from the records, so two never exist at once
        index_.reset(static_cast<uint32_t*>(allocate(4 * slots)));
        slots_ = slots, indexed_ = 0;
        id_mask_ = uint32_t((uint64_t(1) << std::bit_width(slots)) - 1);
    }
    for (size_t last = std::min(size_, indexed_ + kMoment / stride_ + 1); indexed_ < last;) {
        uint64_t hashes[32];
        size_t count = std::min(std::size(hashes), last - indexed_);
        for (size_t i = 0; i < count; ++i) expect_slot(hashes[i] = hash(code(uint32_t(indexed_ + i))));
        for (size_t i = 0; i < count; ++i) enter(hashes[i]);
    }
    return indexed_ == size_;
}

void Store::enter(uint64_t hash) {
    size_t at = home(hash);
    while (index_[at]) at = after(at);
    index_[at] = (uint32_t(hash) & ~id_mask_) | uint32_t(++indexed_);
}

uint32_t Store::add(const uint8_t* added, uint64_t hash, Label label) {
    if (size_ >> page_bits_ == pages_.size())
        pages_.emplace_back(static_cast<uint8_t*>(allocate((stride_ << page_bits_) + 8)));
    uint32_t id = uint32_t(size_++);
    std::memcpy(code(id), added, code_bytes_);
    relabel(id, label);
    enter(hash);
    return id;
}

}  // namespace pivotplan::KERNEL::search
