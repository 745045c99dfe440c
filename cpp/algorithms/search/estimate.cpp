#include "estimate.hpp"

#include <algorithm>
#include <numeric>

namespace pivotplan::KERNEL::search {
namespace {

constexpr size_t kCharted = 1 << 18;  // cells in all charts of one end, roughly

}  // namespace

Estimate::Estimate(const Task& task)
    : task_(task), modules_(task_.start.size()), first_(std::ranges::max(task_.groups) + 2) {
    for (const Module& module : task_.start) ++first_[task_.groups[module.kind] + 1];
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    for (const State& target : task_.targets)
        if (!std::ranges::equal(target, task_.targets[0], {}, &Module::cell, &Module::cell)) aimed_ = 1;
    Profile profile;
    for (int end : {0, 1}) describe(end ? task_.targets[0] : task_.start, profile), ends_[end] = profile.levels;
    if (!task_.fixed.empty()) chart();
}

// Counts the moves of a module that finds support wherever the other movers could possibly be.
void Estimate::chart() {
    CellSet fixed(task_.fixed), blocked(task_.blocked), support(task_.fixed);
    Cells shell = task_.fixed, next;
    for (size_t depth = 1; depth < modules_; ++depth, shell.swap(next), next.clear()) {
        if (support.size() > task_.fixed.size() + 4 * kCharted) return;
        for (Cell cell : shell)
            for (Cell way : task_.rules[0].ring())
                if (Cell near = cell + way; !support.has(near) && !blocked.has(near))
                    support.add(near), next.push_back(near);
    }
    charts_.resize(first_.size() - 1);
    for (size_t group = 0; group < charts_.size(); ++group)
        for (int end = 0; end < aimed_; ++end) {
            Chart& chart = charts_[group][end];
            shell.clear();
            for (const Module& module : end ? task_.targets[0] : task_.start)
                if (task_.groups[module.kind] == group) chart.distances[module.cell] = 0, shell.push_back(module.cell);
            for (size_t size = 0; !shell.empty() && size < kCharted / charts_.size(); shell.swap(next), next.clear()) {
                size += shell.size();
                chart.beyond += int32_t(task_.metric.stride);
                for (Cell cell : shell)
                    task_.rules[end].each_possible(fixed, support, cell, [&](const Rule& rule) {
                        const Cell to = cell + rule.to;
                        if (!blocked.has(to) && chart.distances.insert(to, chart.beyond)) next.push_back(to);
                    });
            }
        }
}

void Estimate::describe(const State& state, Profile& profile) const {
    size_t groups = first_.size() - 1;
    profile.levels.resize(modules_ * task_.metric.axes.size());
    profile.detours.assign(groups, {});
    int64_t* levels = profile.levels.data();
    for (Cell axis : task_.metric.axes) {
        profile.scratch.assign(first_.begin(), first_.end());
        for (auto [cell, kind] : state) levels[profile.scratch[task_.groups[kind]]++] = dot(axis, cell);
        for (size_t group = 0; group < groups; ++group) std::sort(levels + first_[group], levels + first_[group + 1]);
        levels += modules_;
    }
    if (charts_.empty()) return;
    for (auto [cell, kind] : state)
        for (int end : {0, 1}) profile.detours[task_.groups[kind]][end] += charts_[task_.groups[kind]][end](cell);
}

void Estimate::move(Profile& profile, uint32_t kind, Cell from, Cell to) const {
    size_t group = task_.groups[kind], size = first_[group + 1] - first_[group];
    int64_t* levels = profile.levels.data() + first_[group];
    for (Cell axis : task_.metric.axes) {
        // Each unit step raises the last module of its level, or lowers the first, which keeps the order.
        for (int64_t now = dot(axis, from), wanted = dot(axis, to); now != wanted;) {
            bool up = now < wanted;
            size_t before = 0;
            for (size_t i = 0; i < size; ++i) before += levels[i] < now + up;
            levels[before - up] = now += up ? 1 : -1;
        }
        levels += modules_;
    }
    if (charts_.empty()) return;
    for (int end : {0, 1}) profile.detours[group][end] += charts_[group][end](to) - charts_[group][end](from);
}

Distances Estimate::operator()(Profile& profile) const {
    Distances sums{};
    for (int end = 0; end < aimed_; ++end)
        for (size_t group = 0; group + 1 < first_.size(); ++group) {
            size_t size = first_[group + 1] - first_[group];
            int64_t along = 0;
            for (size_t at = first_[group]; size && at < profile.levels.size(); at += modules_) {
                const int64_t *here = &profile.levels[at], *there = &ends_[end][at];
                int64_t shift = 0;
                if (task_.sliding) {  // the median is the cheapest translation
                    Levels& shifts = profile.scratch;
                    shifts.resize(size);
                    std::transform(here, here + size, there, shifts.begin(), std::minus());
                    std::ranges::nth_element(shifts, shifts.begin() + size / 2);
                    shift = shifts[size / 2];
                }
                for (size_t i = 0; i < size; ++i) along += std::abs(here[i] - there[i] - shift);
            }
            sums[end] += std::max(along, profile.detours[group][end]);
        }
    return sums;
}

}  // namespace pivotplan::KERNEL::search
