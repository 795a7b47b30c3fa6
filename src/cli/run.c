/* evocover run. Rank 0 checks the job and claims the output; all ranks run trials into journals of
 * their own; rank 0 merges. After each stage the ranks agree, so that they fail together. */
#include "cli/command.h"
#include "cli/progress.h"
#include "cli/stop.h"
#include "core/clock.h"
#include "io/journal/writer.h"
#include "io/output.h"
#include "mpi/crew.h"
#include "plan/runner.h"

#include <inttypes.h>
#include <math.h>

enum { OUTPUT, TIME_LIMIT, OVERWRITE, QUIET };

/* How long a network file system may take to show a new file on another node. */
#define VISIBLE_SECONDS 3.0
enum { FAILURES_SHOWN = 3 };

struct run {
    const struct arguments *arguments;
    struct world world;
    double started, time_limit;
    bool quiet;
    struct path parts;
    const char *token;
    struct bundle bundle;
    struct agenda agenda;
    struct runner runner;
    struct journal *journal;
    uint64_t failures; /* on this rank */
    struct arena arena;
    /* On rank 0 only. */
    struct output output;
    struct progress progress;
    struct crew_tally tally;
};

static bool read_flags(struct run *run, struct error *error) {
    const char *const *flags = run->arguments->flags;
    run->quiet = flags[QUIET];
    run->time_limit = INFINITY;
    if (!flags[OUTPUT])
        return fail_input(error, "name the results file with -o RESULTS.h5");
    return flag_duration("--time-limit", flags[TIME_LIMIT], &run->time_limit, error) &&
           path_format(&run->parts, error, "%s" PARTS_SUFFIX, flags[OUTPUT]);
}

static bool check_job(struct run *run, struct error *error) {
    struct buffer warnings = {0};
    const bool ok = bundle_from_job_file(&run->bundle, run->arguments->operands[0], error) &&
                    job_survey(&run->bundle.job, &warnings, error);
    if (ok)
        say_warnings(&warnings);
    buffer_free(&warnings);
    return ok;
}

static void announce(const struct run *run) {
    const uint64_t total = job_trial_count(&run->bundle.job), missing = run->agenda.count;
    const int ranks = run->world.size;
    if (run->quiet || missing == 0)
        return;
    if (missing < total)
        say("%" PRIu64 " of %" PRIu64 " trials are finished already", total - missing, total);
    say("running %" PRIu64 " trial%s on %d rank%s", missing, plural(missing), ranks,
        plural((uint64_t)ranks));
}

/* Rank 0 prepares the briefing for the others: the token, then the agenda. */
static bool lead(struct run *run, const char *hosts, struct buffer *briefing, struct error *error) {
    const char *const *flags = run->arguments->flags;
    struct output *output = &run->output;
    if (!check_job(run, error) ||
        !output_open(output, flags[OUTPUT], &run->bundle, flags[OVERWRITE], error))
        return false;
    if (output->is_current)
        return true;
    struct buffer library = {0};
    world_library(&run->world, &library);
    const struct machines machines = {hosts, buffer_string(&library), run->world.size};
    const bool ok = output_begin(output, &machines, error) &&
                    ledger_list_missing(&output->ledger, &run->bundle.job, &run->agenda, error);
    buffer_free(&library);
    run->token = output->manifest.token;
    put_string(briefing, run->token);
    agenda_encode(&run->agenda, briefing);
    return ok;
}

static bool sees_manifest(struct run *run, struct cell token) {
    struct manifest manifest;
    struct names names;
    struct error ignored;
    /* Listing a folder makes NFS drop what it remembers of it. */
    return folder_list(run->parts.text, &run->arena, &names, &ignored) &&
           manifest_load(&manifest, NULL, run->parts.text, &run->arena, &ignored) &&
           cell_equal(cell_string(manifest.token), token);
}

static bool follow(struct run *run, struct cells briefing, struct error *error) {
    struct manifest manifest;
    struct cell token;
    if (!take_cell(&briefing, &token))
        return fail(error, "the briefing from rank 0 arrived damaged");
    for (const double start = clock_now(); !sees_manifest(run, token); clock_sleep(0.1))
        if (clock_now() - start > VISIBLE_SECONDS)
            return fail_input(error,
                              "rank %d does not see the folder %s that rank 0 made; put the output "
                              "on a file system that is shared between all nodes",
                              run->world.rank, run->parts.text);
    if (!manifest_load(&manifest, &run->bundle, run->parts.text, &run->arena, error))
        return false;
    run->token = manifest.token;
    return agenda_decode(&run->agenda, briefing, error);
}

/* Leaves the token NULL if the results need nothing. */
static bool prepare(struct run *run, struct error *error) {
    const struct world *world = &run->world;
    struct buffer hosts = {0}, briefing = {0};
    const bool leads = world->rank == 0;
    const bool ok =
        world_hosts(world, &hosts, error) &&
        world_agree(world, !leads || lead(run, buffer_string(&hosts), &briefing, error), error) &&
        world_share(world, &briefing, error) &&
        world_agree(world, leads || !briefing.size || follow(run, cells_of(&briefing), error),
                    error);
    buffer_free(&hosts);
    buffer_free(&briefing);
    return ok;
}

static enum task_outcome perform(void *context, uint64_t position, const atomic_bool *abandon,
                                 struct error *error) {
    struct run *run = context;
    const struct task task = agenda_task(&run->agenda, position);
    const struct config *config = &run->bundle.job.configs[task.config];
    struct record record;
    struct error reason;
    run->runner.trial.abandon = abandon;
    if (runner_prepare(&run->runner, config, task.trial, &reason))
        runner_run(&run->runner, &record, &reason);
    else
        record = record_failed(&reason);
    if (record.status >= STATUS_TIMEOUT && atomic_load(abandon))
        return TASK_ABANDONED;
    if (!journal_can_hold(&record)) {
        error_set(&reason, ERROR_FAILURE, "the trial recorded more than 4 GiB; use trace: log");
        record = record_failed(&reason);
    }
    if (record.status == STATUS_FAILED && run->failures++ < FAILURES_SHOWN)
        say("%s, config %" PRIu64 ", trial %" PRIu64 " failed: %s", config->experiment->name,
            task.config - config->experiment->first_config, task.trial, reason.message);
    if (!journal_append(run->journal, task, &record, error))
        return TASK_FATAL;
    return record.status == STATUS_FAILED ? TASK_FLAGGED : TASK_DONE;
}

static bool is_overdue(const struct run *run) {
    return clock_now() - run->started >= run->time_limit;
}

static bool wants_stop(void *run) {
    return stop_signal() || is_overdue(run);
}

/* After SIGTERM there may be only a second left. */
static void flush_at_once(void *context) {
    struct run *run = context;
    struct error kept_for_closing;
    (void)journal_flush(run->journal, &kept_for_closing);
}

static void show_progress(void *context, const struct crew_tally *tally) {
    struct run *run = context;
    progress_update(&run->progress, tally->done, tally->flagged);
}

static bool open_journal(struct run *run, struct error *error) {
    struct path path;
    return path_format(&path, error, "%s/%s-%d" JOURNAL_SUFFIX, run->parts.text, run->token,
                       run->world.rank) &&
           (run->journal = journal_create(path.text, error));
}

static bool work(struct run *run, struct error *error) {
    const struct crew crew = {&run->world, run->agenda.count, run,          perform,
                              wants_stop,  flush_at_once,     show_progress};
    const uint64_t total = job_trial_count(&run->bundle.job);
    struct error later;
    run->runner.job = &run->bundle.job;
    stop_on_termination();
    bool ok = world_agree(&run->world, open_journal(run, error), error);
    if (ok && run->world.rank == 0) {
        announce(run);
        run->progress = progress_start(total - run->agenda.count, total, run->quiet);
    }
    ok = ok && crew_run(&crew, &run->tally, error);
    progress_end(&run->progress);
    runner_free(&run->runner);
    if (run->journal && !journal_close(run->journal, ok ? error : &later))
        ok = false;
    return world_agree(&run->world, ok, error);
}

static int report(const struct run *run) {
    const struct balance *balance = &run->output.balance;
    const uint64_t total = job_trial_count(&run->bundle.job);
    const char *path = run->output.path;
    if (balance->finished < total || run->tally.done < run->agenda.count) {
        const char *cause = stop_signal()     ? stop_signal()
                            : is_overdue(run) ? "the time limit"
                                              : NULL;
        say("stopped%s%s: %s has %" PRIu64 " of %" PRIu64 " trials; run it again to go on",
            cause ? " by " : " early", cause ? cause : "", path, balance->finished, total);
        return EXIT_RESUMABLE;
    }
    if (balance->failed) {
        say("%" PRIu64 " of the %" PRIu64 " trials in %s failed; the column 'reason' says why, and "
            "another run tries them again",
            balance->failed, total, path);
        return EXIT_FAILED;
    }
    if (!run->quiet && run->output.is_current)
        say("%s is complete already, with %" PRIu64 " trial%s", path, total, plural(total));
    else if (!run->quiet)
        say("%s is complete: %" PRIu64 " trial%s, after %s", path, total, plural(total),
            format_duration(clock_now() - run->started).text);
    return EXIT_DONE;
}

static int finish(struct run *run, bool ok, struct error *error) {
    ok = ok && (run->output.is_current || output_merge(&run->output, error));
    const int status = ok ? report(run) : conclude(false, error);
    output_close(&run->output);
    return status;
}

static int run_main(const struct arguments *arguments) {
    struct run run = {.arguments = arguments, .started = clock_now()};
    struct error error;
    stop_on_warning();
    const bool has_world = world_start(&run.world, &error);
    const bool ok = has_world && read_flags(&run, &error) && prepare(&run, &error) &&
                    (!run.token || work(&run, &error));
    /* The others wait, since the first rank to exit with a failure takes the rest with it. */
    int status = run.world.rank == 0 ? finish(&run, ok, &error) : EXIT_DONE;
    status = has_world ? world_share_number(&run.world, status) : error_status(&error);
    agenda_free(&run.agenda);
    bundle_free(&run.bundle);
    arena_free(&run.arena);
    world_stop(&run.world);
    return status;
}

const struct command command_run = {
    "run",
    "JOB -o RESULTS.h5 [OPTIONS]",
    "Run a job, alone or under mpirun or srun",
    "Run again, with any number of ranks, it does only what is missing: after a kill, or\n"
    "after the job has gained trials or configurations. SIGUSR1, SIGTERM and SIGINT stop it\n"
    "as --time-limit does.",
    .least = 1,
    .most = 1,
    .flags = {[OUTPUT] = {"output", 'o', "FILE", "the results file"},
              [TIME_LIMIT] = {"time-limit", 0, "TIME",
                              "stop after 90 (seconds), 15m, 2h or 1-12:00:00, and exit 75"},
              [OVERWRITE] = {"overwrite", 0, NULL, "start afresh, and replace existing results"},
              [QUIET] = {"quiet", 'q', NULL, "show no progress"}},
    .main = run_main};
