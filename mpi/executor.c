#include "mpi/executor.h"

#include "core/clock.h"

/* A range that takes this long was sized wrongly, and its rest goes back to be shared. */
#define OVERDUE_SECONDS (2 * RANGE_SECONDS)

static struct report perform_range(struct executor *executor, struct range range) {
    const struct crew *crew = executor->crew;
    const double start = clock_now();
    struct report report = {0};
    while (report.done < range.count && report.seconds < OVERDUE_SECONDS) {
        const enum task_outcome outcome =
            atomic_load(&executor->abandon)
                ? TASK_ABANDONED
                : crew->perform(crew->context, range.first + report.done, &executor->abandon,
                                &executor->error);
        report.seconds = clock_now() - start;
        if (outcome == TASK_ABANDONED || outcome == TASK_FATAL) {
            executor->failed |= outcome == TASK_FATAL;
            report.stop = true;
            break;
        }
        report.done++;
        report.flagged += outcome == TASK_FLAGGED;
    }
    return report;
}

static void *serve(void *context) {
    struct executor *executor = context;
    monitor_enter(&executor->monitor);
    while (executor->state != EXECUTOR_DISMISSED) {
        if (executor->state != EXECUTOR_BUSY) {
            monitor_wait(&executor->monitor, 60);
            continue;
        }
        const struct range range = executor->range;
        monitor_leave(&executor->monitor);
        const struct report report = perform_range(executor, range);
        monitor_enter(&executor->monitor);
        executor->report = report;
        executor->state = EXECUTOR_DONE;
        monitor_notify(&executor->monitor);
    }
    monitor_leave(&executor->monitor);
    return NULL;
}

bool executor_start(struct executor *executor, const struct crew *crew, struct error *error) {
    *executor = (struct executor){.crew = crew, .state = EXECUTOR_IDLE};
    if (!monitor_init(&executor->monitor, error))
        return false;
    if (thread_start(&executor->thread, serve, executor, error))
        return true;
    monitor_free(&executor->monitor);
    return false;
}

void executor_assign(struct executor *executor, struct range range) {
    monitor_enter(&executor->monitor);
    executor->range = range;
    executor->state = EXECUTOR_BUSY;
    monitor_notify(&executor->monitor);
    monitor_leave(&executor->monitor);
}

bool executor_collect(struct executor *executor, double seconds, struct report *report) {
    monitor_enter(&executor->monitor);
    if (executor->state != EXECUTOR_DONE && seconds > 0)
        monitor_wait(&executor->monitor, seconds);
    const bool done = executor->state == EXECUTOR_DONE;
    if (done) {
        *report = executor->report;
        executor->state = EXECUTOR_IDLE;
    }
    monitor_leave(&executor->monitor);
    return done;
}

void executor_stop(struct executor *executor) {
    if (executor->stopping)
        return;
    executor->stopping = true;
    atomic_store(&executor->abandon, true);
    if (executor->crew->on_stop)
        executor->crew->on_stop(executor->crew->context);
}

bool executor_finish(struct executor *executor, struct error *error) {
    monitor_enter(&executor->monitor);
    executor->state = EXECUTOR_DISMISSED;
    monitor_notify(&executor->monitor);
    monitor_leave(&executor->monitor);
    (void)pthread_join(executor->thread, NULL);
    monitor_free(&executor->monitor);
    if (executor->failed)
        *error = executor->error;
    return !executor->failed;
}
