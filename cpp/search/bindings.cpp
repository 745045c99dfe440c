// The module pivotplan._search. Its stub, _search.pyi, has the types.
#include "casters.hpp"
#include "search.hpp"

namespace nb = nanobind;
using namespace nb::literals;
using namespace pivotplan;
using namespace pivotplan::search;

namespace {

using Listed = std::vector<std::pair<Cell, uint32_t>>;

State state_of(const Listed& listed) {
    State state;
    for (auto [cell, kind] : listed) state.push_back({cell, kind});
    std::ranges::sort(state);
    return state;
}

Task task_of(const Rules& rules, const Cells& fixed, const Cells& blocked, const Listed& start,
             const std::vector<Listed>& targets, const Cells& axes, const std::vector<uint32_t>& groups,
             bool sliding, bool one_way) {
    Task task{rules, fixed, blocked, state_of(start), {}, axes, groups, sliding, one_way};
    if (start.empty() || targets.empty()) throw nb::value_error("a search needs a mover and a target");
    for (const Listed& target : targets) task.targets.push_back(state_of(target));
    return task;
}

}  // namespace

NB_MODULE(_search, module) {
    nb::module_::import_("pivotplan._core");
    nb::enum_<Status>(module, "Status")
        .value("RUNNING", Status::running)
        .value("SOLVED", Status::solved)
        .value("START_TRAPPED", Status::start_trapped)
        .value("TARGET_TRAPPED", Status::target_trapped)
        .value("OUT_OF_MEMORY", Status::out_of_memory)
        .value("OUT_OF_RANGE", Status::out_of_range);
    nb::class_<Task>(module, "Task")
        .def(nb::new_(&task_of), "rules"_a, "fixed"_a, "blocked"_a, "start"_a, "targets"_a, "axes"_a, "groups"_a,
             "sliding"_a, "one_way"_a);
    nb::class_<Search>(module, "Search")
        .def(
            "__init__",
            [](Search* self, const Task& task, int64_t floor, int64_t ceiling, int greed, size_t memory,
               size_t threads) { new (self) Search(task, {floor, ceiling, greed, memory, threads}); },
            "task"_a, "floor"_a, "ceiling"_a, "greed"_a, "memory"_a, "threads"_a)
        .def("advance", &Search::advance, nb::call_guard<nb::gil_scoped_release>())
        .def("plan", &Search::plan)
        .def_prop_ro("work", &Search::work)
        .def_prop_ro("lower_bound", &Search::lower_bound)
        .def_prop_ro("states", &Search::states)
        .def_prop_ro("bytes", &Search::bytes);
}
