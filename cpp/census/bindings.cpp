// The module pivotplan._census. Its stub, _census.pyi, has the types; shard.hpp has the contract.
#include "casters.hpp"
#include "shard.hpp"

namespace nb = nanobind;
using namespace pivotplan;

NB_MODULE(_census, module) {
    nb::module_::import_("pivotplan._core");
    module.attr("MOST_MODULES") = kMostModules;
    module.def("count_shard", [](const Rules& rules, const Cells& hub, size_t shard, size_t shards, size_t most_held,
                                 const std::function<void()>& poll) {
        nb::gil_scoped_release unlocked;  // calling `poll` takes the lock again
        Tally tally = count_shard(rules, hub, shard, shards, most_held, poll);
        return std::tuple(tally.shapes, tally.rigid, std::move(tally.components));
    });
}
