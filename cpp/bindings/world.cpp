// Grids, lists of moves, rules and the robot.
#include "casters.hpp"
#include "codec.hpp"
#include "contact.hpp"
#include "replay.hpp"

namespace pivotplan::KERNEL {
namespace {

using namespace nb::literals;

nb::bytes as_bytes(const std::string& text) { return nb::bytes(text.data(), text.size()); }

void bind_grid(nb::module_& module) {
    nb::class_<Grid> bound(module, "Grid");
    if (kDimension == 2) bound.def("view", [](const Grid& grid, Cell cell) { return grid.view(cell); });
    bound.def(nb::init<Cells, const Cells&>())
        .def("__len__", [](const Grid& grid) { return grid.size(); })
        .def("__contains__", [](const Grid& grid, Cell cell) { return grid.has(cell); })
        .def("cells", [](const Grid& grid) { return grid.cells(); })
        .def("update",
             [](Grid& grid, const Cells& gone, const Cells& come) {
                 for (Cell cell : gone) grid.discard(cell);
                 for (Cell cell : come) grid.add(cell);
             })
        .def("degree", &Grid::degree)
        .def("is_cut", &Grid::is_cut)
        .def("component", &component)
        .def("blocks", &blocks)
        .def("in_one_block", [](const Grid& grid, const Grid& part) { return in_one_block(grid, part); });
}

Moves slice(const Moves& moves, size_t first, size_t last) {
    last = std::min(last, moves.size());
    return Moves(moves.begin() + std::min(first, last), moves.begin() + last);
}

// A row of 32-bit integers for each move: its start, its landing and its tag.
nb::bytes table(const Moves& moves, size_t first, size_t last, int dimension) {
    std::vector<int32_t> rows;
    for (Move move : slice(moves, first, last)) {
        for (Cell cell : {move.from, move.to()})
            for (int axis = 0; axis < dimension; ++axis) rows.push_back(cell[axis]);
        rows.push_back(int32_t(move.tag()));
    }
    return nb::bytes(rows.data(), rows.size() * sizeof(int32_t));
}

void bind_moves(nb::module_& module) {
    nb::class_<Moves>(module, "Moves")
        .def(nb::init<>())
        .def("__len__", [](const Moves& moves) { return moves.size(); })
        .def("__getitem__", [](const Moves& moves, size_t index) { return moves.at(index); })
        .def("__eq__", [](const Moves& moves, const Moves& other) { return moves == other; }, nb::is_operator())
        .def("append", [](Moves& moves, Move move) { moves.push_back(move); })
        .def("slice", &slice)
        .def("extend",
             [](Moves& moves, const Moves& other) {
                 for (size_t i = 0, count = other.size(); i < count; ++i) moves.push_back(other[i]);
             })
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
        .def("retag",
             [](Moves& moves, const std::vector<Tag>& tags) {
                 for (Move& move : moves) move = {move.from, move.to(), tags.at(move.tag())};
             })
        .def("carry",
             [](const Moves& moves, Cells cells) {
                 Watch watch = watching(nb::handle(Py_None));
                 return moves.carry(std::move(cells), watch);
             })
        .def("change", &Moves::change)
        .def("table", &table, "first"_a, "last"_a, "dimension"_a = 2)
        .def(
            "json",
            [](const Moves& moves, size_t first, size_t last, int dimension) {
                return as_bytes(moves.json(first, last, dimension));
            },
            "first"_a, "last"_a, "dimension"_a = 2)
        .def(
            "read_json",
            [](Moves& moves, nb::bytes text, size_t at, int dimension) {
                return moves.read_json({text.c_str(), text.size()}, at, dimension);
            },
            "text"_a, "at"_a, "dimension"_a = 2)
        .def("encode", [](const Moves& moves, size_t first, size_t last) { return as_bytes(encode(moves, first, last)); })
        .def("decode", [](Moves& moves, nb::bytes bytes, size_t total) {
            moves.reserve(total);  // address space only: a page is spent when a move reaches it
            decode({bytes.c_str(), bytes.size()}, moves, total);
        });
}

using RuleRow = std::tuple<Cell, Tag, Cells, Cells, Painting, bool>;

Rules rules_of(Cells ring, const std::vector<RuleRow>& rows) {
    std::vector<Rule> rules;
    for (const auto& [to, tag, supports, swept, demands, needs_contact] : rows)
        rules.push_back({to, tag, supports, swept, demands, needs_contact});
    return Rules(std::move(ring), std::move(rules));
}

std::optional<std::pair<int, size_t>> replayed(Robot& robot, const Moves& moves, const std::vector<uint32_t>& steps,
                                               nb::handle tell) {
    Watch watch = watching(tell);
    if (auto breach = replay(robot, moves, steps, watch)) return std::pair(int(breach->kind), breach->move);
    return std::nullopt;
}

void bind_robot(nb::module_& module) {
    nb::class_<Rules>(module, "Rules").def(nb::new_(&rules_of));
    nb::class_<Robot>(module, "Robot")
        .def(nb::init<const Rules&, const Cells&, const Cells&, const Cells&, const Painting&>(), nb::keep_alive<1, 2>())
        .def_ro("grid", &Robot::grid)
        .def_ro("moves", &Robot::moves)
        .def("take_moves", [](Robot& robot) { return std::exchange(robot.moves, Moves()); })
        .def("has_room", &Robot::has_room)
        .def("options", [](const Robot& robot, Cell cell) -> std::vector<Move> { return robot.options(cell); })
        .def("legal_moves",
             [](const Robot& robot) {
                 Moves found;
                 robot.list_moves(robot.grid.cells(), found);
                 return found;
             })
        .def("play", [](Robot& robot, const Moves& moves) { return robot.play(Moves(moves)); })
        .def("play", [](Robot& robot, const std::vector<Move>& moves) { return robot.play({moves.begin(), moves.end()}); })
        .def("undo", &Robot::undo)
        .def("reach", &Robot::reach)
        .def("travel", &Robot::travel)
        .def("search", &Robot::search)
        .def("replay", &replayed, "moves"_a, "steps"_a, "tell"_a.none() = nb::none());
}

}  // namespace

void bind(nb::module_ module) {
    module.attr("FARTHEST") = kFarthest;
    module.attr("SIGHT") = kSight;
    bind_grid(module);
    bind_moves(module);
    bind_robot(module);
    bind_listing(module);
    bind_search(module);
    bind_planning(module);
    bind_direct(module);
}

}  // namespace pivotplan::KERNEL
