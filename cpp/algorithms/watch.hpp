// The one way in which long work reports, looks at the clock and notices Ctrl+C.
#pragma once

#include <cstdint>
#include <functional>

namespace pivotplan {

class Watch {
public:
    // Hears how much is done, and answers whether to stop. It may throw.
    using Caller = std::function<bool(int64_t)>;

    Watch() = default;
    explicit Watch(Caller caller) : caller_(std::move(caller)) {}

    // Counts some work, in units of 10 to 100 ns, and says whether to go on. The caller is asked every
    // few milliseconds. Work that cannot stop halfway ignores the answer.
    bool tick(int64_t work, int64_t done = 0) {
        if ((until_asked_ -= work) < 0) ask(done);
        return !stopped_;
    }

    bool ask(int64_t done) {
        until_asked_ = kInterval;
        if (caller_ && caller_(done)) stopped_ = true;
        return !stopped_;
    }

private:
    static constexpr int64_t kInterval = 1 << 17;

    Caller caller_;
    int64_t until_asked_ = kInterval;
    bool stopped_ = false;
};

}  // namespace pivotplan
