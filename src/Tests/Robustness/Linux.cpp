// The part of Support.h that needs Linux and glibc.
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <utility>

#include "Support.h"

FileSystem& file_system() {
    static auto* const shared =
        new (mmap(nullptr, sizeof(FileSystem), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0)) FileSystem{};
    return *shared;
}

extern "C" int lockf(int file, int /*command*/, off_t /*length*/) {
    if (file_system().without_locks) {
        errno = ENOLCK;
        return -1;
    }
    struct flock whole = {};
    whole.l_type = F_WRLCK;
    return fcntl(file, F_SETLK, &whole);
}

extern "C" int rename(const char* from, const char* to) noexcept {
    if (file_system().dies_before_rename.exchange(false)) raise(SIGKILL);
    ++file_system().renames;
    return renameat(AT_FDCWD, from, AT_FDCWD, to);
}

Child::Child(const std::function<std::string()>& work) {
    file_system();
    int ends[2];
    if (pipe(ends) != 0 || (id_ = fork()) < 0) throw std::runtime_error("There is no room for a child process");
    pipe_ = ends[0];
    if (id_ > 0) {
        close(ends[1]);
        return;
    }
    // Catch2's handlers would report from the child as well.
    for (const int number : {SIGABRT, SIGFPE, SIGSEGV, SIGILL, SIGTERM}) std::signal(number, SIG_DFL);
    alarm(120);
    std::string result;
    if (const std::string error = error_of([&] { result = work(); }); !error.empty()) result = "threw: " + error;
    _exit(write(ends[1], result.data(), result.size()) == static_cast<ssize_t>(result.size()) ? 0 : 1);
}

Child::~Child() {
    if (id_ > 0) {
        kill();
        waitpid(id_, nullptr, 0);
    }
    close(pipe_);
}

void Child::kill() const { ::kill(id_, SIGKILL); }

std::string Child::result() {
    std::string result;
    char block[4096];
    for (ssize_t count = 0; (count = read(pipe_, block, sizeof block)) > 0;) result.append(block, count);
    int status = 0;
    waitpid(std::exchange(id_, 0), &status, 0);
    if (WIFSIGNALED(status)) return text("signal {}", WTERMSIG(status));
    return status == 0 ? result : text("exit {}", WEXITSTATUS(status));
}
