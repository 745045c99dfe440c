// Prices on some vacant cells define a potential: f(x) is the least distance from x to one of them,
// less its price. One move changes f by at most 1, so the sum of f over the surplus less its sum over
// the vacancies is a lower bound, whatever the prices; the Hungarian method's prices make it exact.
// Ever larger samples are matched, each starting from the last one's potential, while work remains.
#include "matching.hpp"

#include <algorithm>
#include <array>

namespace pivotplan::KERNEL {
namespace {

using Numbers = std::vector<int32_t>;
using Point = std::array<int32_t, 3>;  // a cell's place along each axis

struct Points {
    Numbers a, b, c;  // apart, so that loops over them are vectorised
    int32_t unit = 0;  // all ones if a move changes each axis by at most 1

    size_t size() const { return a.size(); }
    Point operator[](size_t i) const { return {a[i], b[i], c[i]}; }
    void add(Point p) { a.push_back(p[0]), b.push_back(p[1]), c.push_back(p[2]); }
    int32_t distance(size_t i, Point p) const {
        const int32_t x = std::abs(a[i] - p[0]), y = std::abs(b[i] - p[1]), z = std::abs(c[i] - p[2]);
        const int32_t halved = (x + y + z + 1) >> 1;
        return kDimension == 2 ? halved : std::max(halved, unit & std::max(x, std::max(y, z)));
    }
    Points sample(size_t count) const {
        Points some;
        some.unit = unit;
        for (size_t i = 0; i < count; ++i) some.add((*this)[(2 * i + 1) * size() / (2 * count)]);
        return some;
    }
};

struct Potential {
    Points anchors;
    Numbers prices;

    int32_t operator()(Point p) const {
        int32_t least = prices.empty() ? 0 : INT32_MAX;
        for (size_t j = 0; j < prices.size(); ++j) least = std::min(least, anchors.distance(j, p) - prices[j]);
        return least;
    }
};

// In Z-order, in which evenly spaced cells are a fair sample. Distances between points are half sums, which
// are moves if the stride is 2. Otherwise the axes are doubled, and a move is a distance of one stride.
Points project(const Metric& metric, Cells cells, Cell origin) {
    for (Cell& cell : cells) cell = cell - origin;
    std::sort(cells.begin(), cells.end(), [](Cell p, Cell q) {
        constexpr int32_t kShift = 1 << 25;
        int leading = 0;  // the axis with the highest bit that differs
        uint32_t most = 0;
        for (int axis = 0; axis < kDimension; ++axis) {
            const uint32_t differing = (p[axis] + kShift) ^ (q[axis] + kShift);
            if (most < differing && most < (most ^ differing)) leading = axis, most = differing;
        }
        return p[leading] < q[leading];
    });
    Points points;
    points.unit = -int32_t(metric.unit && metric.stride == 2);
    for (Cell cell : cells) {
        Point p{};
        for (size_t i = 0; i < std::min(metric.axes.size(), p.size()); ++i)
            p[i] = int32_t(dot(metric.axes[i], cell)) * (metric.stride == 2 ? 1 : 2);
        points.add(p);
    }
    return points;
}

// The Hungarian method by shortest augmenting paths. False if the work ran out.
bool match(const Points& rows, Potential& potential, int64_t& work, Watch& watch) {
    const Points& columns = potential.anchors;
    Numbers& prices = potential.prices;
    const int n = int(rows.size());
    Numbers owner(n, -1), way(n), reached(n), done(n);
    std::vector<std::pair<int, int32_t>> tree;
    for (int root = 0; root < n; ++root) {
        std::fill(reached.begin(), reached.end(), INT32_MAX / 2);
        std::fill(done.begin(), done.end(), 0);
        tree.clear();
        int column = -1;
        int32_t offset = 0, depth = 0;
        for (Point p = rows[root];;) {
            if ((work -= n) < 0 || !watch.tick(n / 16 + 1)) return false;
            int32_t least = INT32_MAX;
            int32_t *__restrict keys = reached.data(), *__restrict ways = way.data();
            for (int j = 0; j < n; ++j) {
                // The lowest bit breaks ties in favour of a free column.
                int32_t key = 2 * (offset + columns.distance(j, p) - prices[j]) + (owner[j] >= 0);
                int32_t better = -int32_t(key < keys[j]) & ~done[j];
                keys[j] = (key & better) | (keys[j] & ~better);
                ways[j] = (column & better) | (ways[j] & ~better);
                least = std::min(least, keys[j]);
            }
            column = int(std::find(reached.begin(), reached.end(), least) - reached.begin());
            depth = least >> 1;
            if (owner[column] < 0) break;
            tree.emplace_back(column, depth);
            done[column] = -1, reached[column] = INT32_MAX;
            p = rows[owner[column]];
            offset = depth - (columns.distance(column, p) - prices[column]);
        }
        for (auto [j, at] : tree) prices[j] -= depth - at;
        for (; column >= 0; column = way[column]) owner[column] = way[column] < 0 ? root : owner[way[column]];
    }
    return true;
}

}  // namespace

int64_t matching_bound(const Metric& metric, Cells surplus, Cells vacant, int64_t work, Watch& watch) {
    if (surplus.empty()) return 0;
    const Cell origin = surplus[0];
    const Points rows = project(metric, std::move(surplus), origin);
    const Points columns = project(metric, std::move(vacant), origin);
    const size_t n = rows.size(), affordable = size_t(work) / n;  // as the last potential is summed over all
    std::vector<size_t> sizes;
    for (size_t size = std::min(n, affordable); size; size /= 2) sizes.push_back(size);
    Potential best;
    for (; !sizes.empty(); sizes.pop_back()) {
        Potential next{columns.sample(sizes.back()), {}};
        for (size_t j = 0; j < sizes.back(); ++j) next.prices.push_back(-best(next.anchors[j]));
        if (!match(rows.sample(sizes.back()), next, work, watch)) break;
        best = std::move(next);
    }
    int64_t bound = 0;
    for (size_t i = 0; i < n; ++i) {
        watch.tick(int64_t(best.prices.size()) / 8);
        bound += best(rows[i]) - best(columns[i]);
    }
    if (metric.stride != 2) bound = (bound + metric.stride - 1) / metric.stride;
    return std::max<int64_t>(bound, 0);
}

}  // namespace pivotplan::KERNEL
