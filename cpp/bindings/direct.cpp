// The direct planner and the annealer. Their long calls let other threads run.
#include "casters.hpp"
#include "direct/anneal.hpp"
#include "direct/builder.hpp"
#include "direct/regroup.hpp"
#include "parallel/hasten.hpp"

namespace pivotplan::KERNEL {

using namespace direct;
using Unlocked = nb::call_guard<nb::gil_scoped_release>;

void bind_direct(nb::module_& module) {
    nb::class_<Task>(module, "Ends")
        .def(
            "__init__",
            [](Task* task, const Rules& rules, const Rules& inverse, Modules start, Modules target, Cells fixed,
               Cells blocked, Metric metric, std::vector<Paint> paints, size_t most_moves) {
                new (task) Task{{&rules, &inverse}, {start, target}, fixed, blocked, metric, paints, most_moves};
            },
            nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>());

    nb::class_<Builder>(module, "Builder")
        .def(
            "__init__",
            [](Builder* builder, const Task& task, uint64_t seed, int temper, int first, int pull, Cells peeling) {
                new (builder) Builder(task, seed, Temper(temper), first, {pull, std::move(peeling)});
            },
            nb::keep_alive<1, 2>())
        .def(
            "advance",
            [](Builder& builder, int64_t until, nb::handle tell) {
                Watch watch = watching(tell);
                return builder.advance(until, watch);
            },
            Unlocked())
        .def(
            "nearest",
            [](const Builder& builder, nb::handle tell) {
                Watch watch = watching(tell);
                return builder.nearest(watch);
            },
            Unlocked())
        .def("take_plan", &Builder::take_plan)
        .def_prop_ro("length", [](const Builder& builder) { return builder.ends().length(); })
        .def_prop_ro("temper", [](const Builder& builder) { return int(builder.temper); })
        .def_prop_ro("work", &Builder::work)
        .def_prop_ro("strays", &Builder::strays)
        .def_prop_ro("too_long", &Builder::too_long)
        .def_prop_ro("stray_cells",
                     [](const Builder& builder) {
                         Cells cells;
                         for (const Ends::Pair& pair : builder.ends().pairs()) cells.push_back(pair[0]);
                         return cells;
                     })
        .def_prop_ro("departures", &Builder::departures);

    nb::class_<Stretch>(module, "Stretch")
        .def(nb::init<Modules, Moves, std::vector<std::pair<uint32_t, size_t>>>())
        .def("__len__", [](const Stretch& stretch) { return stretch.moves.size(); })
        .def_ro("moves", &Stretch::moves)
        .def_ro("credits", &Stretch::credits)
        .def_prop_ro("trips", [](const Stretch& stretch) { return stretch.trips().size(); })
        .def("split", &Stretch::split)
        .def("append", nb::overload_cast<const Stretch&>(&Stretch::append))
        .def(
            "regrouped",
            [](const Stretch& stretch, const Task& task, uint64_t seed, nb::handle tell) {
                Watch watch = watching(tell);
                return regrouped(task, stretch, seed, watch);
            },
            Unlocked())
        .def(
            "annealed",
            [](const Stretch& stretch, const Task& task, int64_t hot, int64_t cold, bool rough, int64_t work,
               uint64_t seed, nb::handle tell) {
                Watch watch = watching(tell);
                return annealed(task, stretch, {hot, cold, work, rough}, seed, watch);
            },
            Unlocked())
        .def(
            "hastened",
            [](const Stretch& stretch, const Task& task, int64_t heat, int64_t work, uint64_t seed, size_t part,
               size_t parts, nb::handle tell) {
                Watch watch = watching(tell);
                return hastened(task, stretch, {heat, work, seed}, {part, parts}, watch);
            },
            Unlocked());
}

}  // namespace pivotplan::KERNEL
