// The module pivotplan._core. Its stub, _core.pyi, has the types; the headers have the contracts.
#include <algorithm>

#include "casters.hpp"
#include "robot.hpp"

namespace nb = nanobind;
using namespace pivotplan;

namespace {

void bind_grid(nb::module_& module) {
    nb::class_<Grid>(module, "Grid")
        .def(nb::init<Cells, const Cells&>())
        .def("__len__", [](const Grid& grid) { return grid.size(); })
        .def("__contains__", [](const Grid& grid, Cell cell) { return grid.has(cell); })
        .def("cells", [](const Grid& grid) { return grid.cells(); })
        .def("view", [](const Grid& grid, Cell cell) { return grid.view(cell); })
        .def("update",
             [](Grid& grid, const Cells& gone, const Cells& come) {
                 for (Cell cell : gone) grid.discard(cell);
                 for (Cell cell : come) grid.add(cell);
             })
        .def("degree", &Grid::degree)
        .def("is_cut", &Grid::is_cut)
        .def("component", &Grid::component)
        .def("blocks", &Grid::blocks)
        .def("in_one_block", [](const Grid& grid, const Grid& part) { return grid.in_one_block(part); });
}

void bind_moves(nb::module_& module) {
    auto slice = [](const Moves& moves, size_t first, size_t last) {
        last = std::min(last, moves.size());
        return Moves(moves.begin() + std::min(first, last), moves.begin() + last);
    };
    nb::class_<Moves>(module, "Moves")
        .def(nb::init<>())
        .def("__len__", [](const Moves& moves) { return moves.size(); })
        .def("__getitem__", [](const Moves& moves, size_t index) { return moves.at(index); })
        .def("__eq__", [](const Moves& moves, const Moves& other) { return moves == other; }, nb::is_operator())
        .def("append", [](Moves& moves, Move move) { moves.push_back(move); })
        .def("slice", slice)
        .def("extend_reversed",
             [](Moves& moves, const Moves& other) {
                 moves.reserve(moves.size() + other.size());
                 for (size_t i = other.size(); i--;) moves.push_back(other[i].reversed());
             })
        .def("reverse",
             [](Moves& moves) {
                 std::ranges::reverse(moves);
                 for (Move& move : moves) move = move.reversed();
             })
        .def("reserve", [](Moves& moves, size_t count) { moves.reserve(count); })
        .def("carry", &Moves::carry)
        .def("change", &Moves::change)
        .def("table",
             [=](const Moves& moves, size_t first, size_t last) {
                 std::vector<int32_t> rows;
                 for (Move m : slice(moves, first, last))
                     rows.insert(rows.end(), {m.from.x, m.from.y, m.to().x, m.to().y, m.ccw()});
                 return nb::bytes(rows.data(), rows.size() * sizeof(int32_t));
             })
        .def("json",
             [](const Moves& moves, size_t first, size_t last) {
                 std::string text = moves.json(first, last);
                 return nb::bytes(text.data(), text.size());
             })
        .def("read_json",
             [](Moves& moves, nb::bytes text, size_t at) { return moves.read_json({text.c_str(), text.size()}, at); });
    nb::class_<Rules>(module, "Rules").def(nb::init<Cells, const std::vector<Rules::Row>&>());
}

void bind_robot(nb::module_& module) {
    nb::class_<Robot>(module, "Robot")
        .def(nb::init<const Rules&, const Cells&, const Cells&, const Cells&>())
        .def_ro("grid", &Robot::grid)
        .def_ro("moves", &Robot::moves)
        .def("take_moves", [](Robot& robot) { return std::exchange(robot.moves, Moves()); })
        .def("options", [](const Robot& robot, Cell cell) -> std::vector<Move> { return robot.options(cell); })
        .def("play", [](Robot& robot, const Moves& moves) { return robot.play(Moves(moves)); })
        .def("play", [](Robot& robot, const std::vector<Move>& moves) { return robot.play({moves.begin(), moves.end()}); })
        .def("undo", &Robot::undo)
        .def("reach", &Robot::reach)
        .def("travel", &Robot::travel)
        .def("search", &Robot::search)
        .def("replay",
             [](Robot& robot, const Moves& moves,
                const std::vector<uint32_t>& steps) -> std::optional<std::pair<int, size_t>> {
                 if (auto breach = replay(robot, moves, steps)) return std::pair(int(breach->kind), breach->move);
                 return std::nullopt;
             });
}

}  // namespace

NB_MODULE(_core, module) {
    nb::set_leak_warnings(false);  // cached tables live until the interpreter exits
    module.attr("FARTHEST") = kFarthest;
    bind_grid(module);
    bind_moves(module);
    bind_robot(module);
}
