#include "grid.hpp"

#include <bit>
#include <numeric>
#include <stdexcept>

namespace pivotplan::spatial {
namespace {

int place_in_block(Cell offset) { return 13 + offset.x + 3 * offset.y + 9 * offset.z; }

// The cells within sight, as a word for each layer and a byte for each row. A row's last bit and the two
// outermost layers stay empty, so that a step off the edge meets nothing.
using Layers = std::array<uint64_t, View::kWidth + 2>;
constexpr int kMiddleLayer = kSight + 1;
static_assert(View::kWidth == 7);

uint64_t bit_in_layer(Cell offset) { return uint64_t(1) << (offset.x + kSight + 8 * (offset.y + kSight)); }

// Whether cells out of sight may touch these.
bool reaches_the_edge(const Layers& cells) {
    constexpr uint64_t kRim = 0x007F'4141'4141'417F;
    return cells[1] || cells[View::kWidth] || std::ranges::any_of(cells, [](uint64_t layer) { return layer & kRim; });
}

// The cut test, as far as the cells within sight decide it. One flood advances by whole layers at a time.
CutTest::Answer cut_within_sight(View seen, const Cells& ring) {
    Layers full{}, neighbours{}, wet{};
    for (int z = -kSight; z <= kSight; ++z)
        for (int y = -kSight; y <= kSight; ++y)
            full[kMiddleLayer + z] |= uint64_t(seen.row(View::row_of({0, y, z}))) << 8 * (y + kSight);
    full[kMiddleLayer] &= ~bit_in_layer({});
    for (Cell step : ring) {
        if (!seen.has(step)) continue;
        neighbours[kMiddleLayer + step.z] |= bit_in_layer(step);
        wet = {};
        wet[kMiddleLayer + step.z] = bit_in_layer(step);
    }
    for (Layers before{}; wet != before;) {
        before = wet;
        for (Cell step : ring) {
            const int turn = step.x + 8 * step.y;
            for (int z = 1; z <= View::kWidth; ++z) wet[z] |= std::rotl(wet[z - step.z], turn) & full[z];
        }
        uint64_t dry = 0;
        for (int z = kMiddleLayer - 1; z <= kMiddleLayer + 1; ++z) dry |= neighbours[z] & ~wet[z];
        if (!dry) return CutTest::kSpare;
    }
    return reaches_the_edge(wet) ? CutTest::kUnknown : CutTest::kCut;
}

}  // namespace

void CellSet::flip(Cell cell, int change) {
    constexpr Cell sight{kSight, kSight, kSight};
    const Cell low = key(cell - sight), high = key(cell + sight);
    for (Cell at = low; at.z <= high.z; ++at.z)
        for (at.y = low.y; at.y <= high.y; ++at.y)
            for (at.x = low.x; at.x <= high.x; ++at.x) {
                Tile* tile = find(at);
                if (!tile) tile = make(at);
                const Cell local = cell - Cell{16 * at.x, 16 * at.y, 16 * at.z};
                tile->rows[row_in_tile(local)] ^= 1u << (local.x + kSight);
                tile->count += change;
            }
    size_ += change;
}

// Empty tiles are dropped in bulk, so that a module that steps to and fro does not make one each time.
CellSet::Tile* CellSet::make(Cell key) {
    if (tiles_.size() >= most_tiles_) {
        std::erase_if(tiles_, [](const auto& entry) { return !entry.second.count; });
        recent_.fill({});
        most_tiles_ = 2 * tiles_.size() + 64;
    }
    recent(key) = {key, &tiles_[key]};
    return recent(key).tile;
}

Cells CellSet::cells() const {
    Cells all;
    all.reserve(size_);
    for (const auto& [corner, tile] : tiles_)
        for (int z = 0; z < 16; ++z)
            for (int y = 0; y < 16; ++y)
                for (uint32_t bits = tile.rows[row_in_tile({0, y, z})] >> kSight & 0xFFFF; bits; bits &= bits - 1)
                    all.push_back({16 * corner.x + std::countr_zero(bits), 16 * corner.y + y, 16 * corner.z + z});
    std::sort(all.begin(), all.end());
    return all;
}

Grid::Grid(Cells ring, const Cells& cells, const Painting& painting) : CellSet(cells), ring_(std::move(ring)) {
    if (ring_.size() > queues_.size()) throw std::invalid_argument("a cell has at most 12 neighbours");
    for (Cell step : ring_) {
        if (extent(step) != 1) throw std::invalid_argument("a neighbour is too far away");
        beside_ |= 1u << place_in_block(step);
        for (int place = 0; place < 27; ++place)
            if (Cell near = Cell{place % 3 - 1, place / 3 % 3 - 1, place / 9 - 1} + step; extent(near) == 1)
                touching_[place] |= 1u << place_in_block(near);
    }
    for (auto [cell, paint] : painting) put(cell, paint);
}

Grid::Block Grid::block(Cell centre) const {
    const View seen = view(centre);
    Block bits = 0;
    for (int z = -1; z <= 1; ++z)
        for (int y = -1; y <= 1; ++y)
            bits |= (seen.row(View::row_of({0, y, z})) >> (kSight - 1) & 7) << place_in_block({-1, y, z});
    return bits;
}

int Grid::degree(Cell cell) const { return std::popcount(block(cell) & beside_); }

// Whether the neighbours are joined within the block round the cell.
bool Grid::joined_nearby(Cell cell) const {
    Block dry = block(cell);
    const Block neighbours = dry & beside_;
    Block wave = neighbours & -neighbours;
    dry ^= wave;
    while (wave && dry & neighbours) {
        const Block reached = touching_[std::countr_zero(wave)] & dry;
        dry ^= reached;
        wave = (wave & (wave - 1)) | reached;
    }
    return !(dry & neighbours);
}

// A flood starts from each neighbour, and all advance in step. Floods that meet form one party. The cell is a
// cut vertex if a party runs dry while there is another, so the cost follows the smaller side of the cut.
CutTest Grid::test_cut(Cell cell, int64_t most_steps, Cells* witness) const {
    if (!witness && joined_nearby(cell)) return {CutTest::kSpare, 0};
    if (const auto answer = witness ? CutTest::kUnknown : cut_within_sight(view(cell), ring_); answer != CutTest::kUnknown)
        return {answer, 8};  // it costs about as much as two cells of the floods below
    marks_.clear();
    wet_.clear();
    int floods = 0;
    for (Cell step : ring_) {
        if (!has(cell + step)) continue;
        marks_.claim(cell + step, floods);
        wet_.push_back({cell + step, -1, floods});
        queues_[floods].assign(1, floods);
        ++floods;
    }
    std::array<int, 12> party, waiting;  // by flood; by party
    std::array<size_t, 12> heads{};
    std::iota(party.begin(), party.end(), 0);
    waiting.fill(1);
    int64_t steps = 0;
    for (int flood = 0, parties = floods; parties > 1; flood = flood + 1 < floods ? flood + 1 : 0) {
        if (heads[flood] == queues_[flood].size()) continue;
        if (steps >= most_steps) return {CutTest::kUnknown, steps};
        steps += 4;  // a cell here costs about four steps of the planar kernel's walk
        const int source = queues_[flood][heads[flood]++], own = party[flood];
        const Cell at = wet_[source].cell;
        const View seen = view(at);
        for (Cell step : ring_) {
            if (!seen.has(step) || at + step == cell) continue;
            const int met = marks_.claim(at + step, int(wet_.size()));
            if (met == Marks::kNone) {
                queues_[flood].push_back(int(wet_.size()));
                wet_.push_back({at + step, source, flood});
                ++waiting[own];
            } else if (const int other = party[wet_[met].flood]; other != own) {
                std::ranges::replace(party, other, own);
                waiting[own] += waiting[other];
                --parties;
                if (!witness) continue;
                testify(source, *witness);
                testify(met, *witness);
            }
        }
        if (--waiting[own] == 0 && parties > 1) return {CutTest::kCut, steps};
    }
    return {CutTest::kSpare, steps};
}

// Adds the way by which a flood came to a cell.
void Grid::testify(int wet, Cells& witness) const {
    for (; wet_[wet].parent >= 0; wet = wet_[wet].parent) witness.push_back(wet_[wet].cell);
}

}  // namespace pivotplan::spatial
