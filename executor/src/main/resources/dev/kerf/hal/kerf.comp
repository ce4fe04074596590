// Kerf's real-time side. Install it with: sudo halcompile --install kerf.comp
component kerf "Plays Kerf's rows, samples the inputs and holds the interlocks";
description """
Kerf offers rows through a shared file: some more of the job, and then a stop on the path. This component plays a row in
each period, and decides nothing about motion. If Kerf stalls or dies, the last offer brings the machine to rest.
""";

pin out float cmd-#[32 : personality] "A motor's command, in mm or degrees";
pin in float fb-#[32 : personality] "Its measured position";
pin in float effort-#[32 : personality] "Its force or torque, for the report";
pin in bit home-#[32 : personality] "Its home switch is pressed";
pin in bit limit-#[32 : personality] "One of its limit switches is pressed";
pin out float shift-#[32 : personality] "Its machine coordinate less its command, as homing has found it";
param rw float max-velocity-#[32 : personality] "A row that asks for more trips the machine";
param rw float max-acceleration-#[32 : personality] "A row that asks for more trips the machine";
param rw float max-error-#[32 : personality] "A greater following error trips the machine";

pin in bit estop "The emergency stop is pressed";
pin in bit fault "A drive has an alarm";
pin in bit ready = 1 "The drives are ready to move";
pin in bit probe "The probe is in contact";
pin in bit din#[8];
pin in float ain#[2];
pin in float spindle-revs = NAN "The spindle's angle in revolutions; not a number if it has no encoder";

pin out bit enable "The drives may run";
pin out float spindle "In rev/min, and negative in reverse";
pin out float laser;
pin out bit cw;
pin out bit ccw;
pin out bit mist;
pin out bit flood;
pin out bit dout#[8];
pin out float aout#[2];
param r u32 file "The shared file is /dev/shm/kerf- and this number";

function play "Add it after the feedback and the switches, and before the motors";
function wait_for_steps nofp "Only for a simulation: add it first in the servo thread";
function wait_for_servo nofp "Only for a simulation: add it first in the base thread";

option singleton;
option extra_setup;
option extra_cleanup;
license "Apache-2.0";
include <fcntl.h>;
include <math.h>;
include <stdint.h>;
include <stdio.h>;
include <sys/mman.h>;
include <sys/random.h>;
include <unistd.h>;
;;
/* The layout of the shared file. SharedFile.java has the other side, and any change needs a new version in both. */
#define VERSION 1
#define MOST_MOTORS 32
#define SLOTS 3

struct header {
    int64_t version, motor_count, slot_rows, ring_samples, grace_ticks, period_ns;
    int64_t cursor;  /* 4 times the next tick, plus the slot to play it from. Kerf changes the slot by compare-and-swap. */
    int64_t sampled; /* All ticks before this one have their samples in the ring. */
    /* Kerf writes the rest. */
    int64_t heard;   /* It has dealt with the samples before this tick. */
    int64_t on;      /* Each new number switches the drives on, and 0 switches them off. */
    double shifts[MOST_MOTORS]; /* They stay here for the next Kerf. */
};
struct offer { int64_t first, count; }; /* Its rows follow it. The last one is repeated. */
struct row { int64_t digital, overridden; double analog[4], position[]; };
struct sample { /* What a period has made of a row. */
    int64_t on, cause, motor, flags, homes, limits, digital;
    double revs, analog[2];
    struct { double command, feedback, force; } axis[];
};
enum trip { NONE, ESTOP, FAULT, UNREADY, LIMIT, FOLLOWING_ERROR, BAD_ROW, SILENCE };
enum flag { IS_ESTOP = 1, IS_PROBE = 2, IS_READY = 4, IS_AT_END = 8, IS_ABANDONED = 16 };

/* A row may pass a limit by this factor, and by this many mm for rounding. */
#define SLACK 1.01
#define ROUNDING 1e-9

/* The commands stand for so many periods before the drives go on, so that a pid's feedforward sees no jump. */
#define SETTLING_TICKS 3

static int motors, rows, grace, silence;
RTAPI_MP_INT(motors, "how many motors there are");
RTAPI_MP_INT(rows, "the most rows in an offer");
RTAPI_MP_INT(grace, "the periods without a word from Kerf after which a machine at rest switches its outputs off");
RTAPI_MP_INT(silence, "those after which it switches its drives off");

/* Sizes are kept here and never read from the file, so that nothing in it can lead outside it. */
static struct header *shared;
static char path[32];
static size_t row_size, slot_size, sample_size, file_size;
static int64_t ring;

static int64_t on, on_since, cause, overridden, tripped_motor, state;
static int running, may_move;
static double steps[MOST_MOTORS]; /* How far each motor was sent in the last period. */

#define LOAD(field) __atomic_load_n(&(field), __ATOMIC_ACQUIRE)
#define STORE(field, value) __atomic_store_n(&(field), (value), __ATOMIC_RELEASE)
#define EACH_MOTOR for (int m = 0; m < motors; m++)

EXTRA_SETUP() {
    if (motors < 1 || motors > MOST_MOTORS || rows < 1 || grace < 1 || silence < grace) {
        rtapi_print_msg(RTAPI_MSG_ERR, "kerf: load this component with the line that kerf hal prints\n");
        return -EINVAL;
    }
    personality = motors;
    row_size = sizeof(struct row) + motors * sizeof(double);
    slot_size = sizeof(struct offer) + rows * row_size;
    sample_size = sizeof(struct sample) + motors * 3 * sizeof(double);
    ring = (int64_t)rows + silence; /* The drives are off before an unread sample is overwritten. */
    file_size = sizeof(struct header) + SLOTS * slot_size + ring * sample_size;

    /* HAL makes files as the user who has started it, and nobody else may open this one. */
    uint32_t number = 0;
    int descriptor = -1;
    if (getrandom(&number, sizeof number, 0) == sizeof number) {
        snprintf(path, sizeof path, "/dev/shm/kerf-%08x", number);
        descriptor = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    }
    void *mapped = MAP_FAILED;
    if (descriptor >= 0) {
        if (posix_fallocate(descriptor, 0, file_size) == 0)
            mapped = mmap(NULL, file_size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_POPULATE, descriptor, 0);
        if (mapped == MAP_FAILED) unlink(path);
        close(descriptor);
    }
    if (mapped == MAP_FAILED) {
        rtapi_print_msg(RTAPI_MSG_ERR, "kerf: cannot make a file of %zu bytes in /dev/shm\n", file_size);
        return -ENOMEM;
    }
    shared = mapped;
    *shared = (struct header){VERSION, motors, rows, ring, grace, .cursor = 4};
    file = number;
    return 0;
}

/* Keeps the first cause. */
static void trip(enum trip why, int motor) {
    if (running) {
        running = 0;
        cause = why;
        tripped_motor = motor;
    }
}

/* Copies the row for a tick, so that it cannot change once it is checked. Returns 0 if there is none. */
static int fetch(int slot, int64_t tick, struct row *row, int *at_end) {
    if (slot >= SLOTS) return 0;
    char *start = (char *)(shared + 1) + slot * slot_size;
    struct offer *offer = (struct offer *)start;
    int64_t first = LOAD(offer->first), count = LOAD(offer->count);
    if (count < 1 || count > rows || first < 0 || first > tick) return 0;
    *at_end = tick - first >= count - 1;
    memcpy(row, start + sizeof *offer + (*at_end ? count - 1 : tick - first) * row_size, row_size);
    int finite = 1;
    for (int k = 0; k < 4; k++) finite &= isfinite(row->analog[k]) != 0;
    EACH_MOTOR finite &= isfinite(row->position[m]) != 0;
    return finite;
}

static void watch_inputs(struct __comp_state *__comp_inst) {
    if (estop) trip(ESTOP, 0);
    if (fault) trip(FAULT, 0);
    if (may_move && !ready) trip(UNREADY, 0);
    may_move = enable && ready;
    EACH_MOTOR {
        if (limit(m) && !(overridden >> m & 1)) trip(LIMIT, m);
        if (!(fabs(cmd(m) - fb(m)) <= max_error(m))) trip(FOLLOWING_ERROR, m);
    }
}

/* An offer that runs out in motion fails here too, since its last row would stop the motor dead. */
static void check_row(struct __comp_state *__comp_inst, const struct row *row, double seconds) {
    EACH_MOTOR {
        double step = row->position[m] - cmd(m);
        if (fabs(step) > SLACK * max_velocity(m) * seconds + ROUNDING ||
            fabs(step - steps[m]) > SLACK * max_acceleration(m) * seconds * seconds + ROUNDING)
            trip(BAD_ROW, m);
        if (fabs(step) > ROUNDING && !may_move) trip(UNREADY, 0);
    }
}

static void take_sample(struct __comp_state *__comp_inst, int64_t tick) {
    char *samples = (char *)(shared + 1) + SLOTS * slot_size;
    struct sample *sample = (struct sample *)(samples + (uint64_t)tick % ring * sample_size);
    int64_t flags = state | (estop ? IS_ESTOP : 0) | (probe ? IS_PROBE : 0) | (may_move ? IS_READY : 0);
    *sample = (struct sample){on, cause, tripped_motor, flags, .revs = spindle_revs, .analog = {ain(0), ain(1)}};
    for (int port = 0; port < 8; port++) sample->digital |= (int64_t)din(port) << port;
    EACH_MOTOR {
        sample->homes |= (int64_t)home(m) << m;
        sample->limits |= (int64_t)limit(m) << m;
        sample->axis[m].command = cmd(m);
        sample->axis[m].feedback = fb(m);
        sample->axis[m].force = effort(m);
    }
    STORE(shared->sampled, tick + 1);
}

static void set_outputs(struct __comp_state *__comp_inst, const struct row *row) {
    spindle = row->analog[0];
    laser = row->analog[1];
    aout(0) = row->analog[2];
    aout(1) = row->analog[3];
    cw = row->analog[0] > 0;
    ccw = row->analog[0] < 0;
    for (int port = 0; port < 8; port++) dout(port) = row->digital >> port & 1;
    mist = row->digital >> 8 & 1;
    flood = row->digital >> 9 & 1;
}

FUNCTION(play) {
    static const struct row all_off;
    static union { struct row row; char room[sizeof(struct row) + MOST_MOTORS * sizeof(double)]; } copy;
    struct row *row = &copy.row;

    /* Kerf makes its first offer before it switches on, so these two are read in the other order. */
    int64_t wanted = LOAD(shared->on);
    int64_t cursor = __atomic_fetch_add(&shared->cursor, 4, __ATOMIC_ACQ_REL), tick = cursor >> 2;
    int at_end = 1, sound = fetch(cursor & 3, tick, row, &at_end);
    shared->period_ns = period;

    if (wanted != on) {
        on = wanted;
        running = on != 0;
        cause = running ? NONE : cause;
        on_since = tick;
        enable = 0;
        may_move = 0;
        if (running && sound) { /* The first row says where the motors stand. */
            overridden = row->overridden;
            EACH_MOTOR {
                if (!(fabs(row->position[m] - fb(m)) <= max_error(m))) trip(FOLLOWING_ERROR, m);
                if (running) cmd(m) = row->position[m];
                steps[m] = 0;
            }
        }
    }
    if (!sound) trip(BAD_ROW, 0);
    watch_inputs(__comp_inst);
    if (running) check_row(__comp_inst, row, period * 1e-9);
    int64_t quiet = at_end ? tick - LOAD(shared->heard) : 0;
    if (quiet > silence) trip(SILENCE, 0);
    take_sample(__comp_inst, tick - 1);

    state = !running ? IS_AT_END : (at_end ? IS_AT_END : 0) | (quiet > grace ? IS_ABANDONED : 0);
    enable = running && tick - on_since >= SETTLING_TICKS;
    set_outputs(__comp_inst, running && may_move && quiet <= grace ? row : &all_off);
    EACH_MOTOR {
        shift(m) = shared->shifts[m];
        if (running) {
            steps[m] = row->position[m] - cmd(m);
            cmd(m) = row->position[m];
            overridden = row->overridden;
        }
    }
}

/*
 * An ordinary kernel holds up each of HAL's threads by itself, and the steps of a simulated machine would then run many
 * millimetres from their command. With these two functions, a thread that is half a servo period ahead waits for the other.
 */
static int64_t servo_ns, base_ns, half_ns;
static int ending, waiting;

static void wait_while_ahead(int64_t *own, int64_t *other, long period) {
    __atomic_add_fetch(&waiting, 1, __ATOMIC_SEQ_CST);
    while (LOAD(*own) > LOAD(*other) + LOAD(half_ns) && !LOAD(ending)) rtapi_wait();
    __atomic_sub_fetch(&waiting, 1, __ATOMIC_SEQ_CST);
    STORE(*own, *own + period);
}

FUNCTION(wait_for_steps) {
    STORE(half_ns, period / 2);
    wait_while_ahead(&servo_ns, &base_ns, period);
}

FUNCTION(wait_for_servo) { wait_while_ahead(&base_ns, &servo_ns, period); }

EXTRA_CLEANUP() {
    STORE(ending, 1);
    for (int naps = 0; naps < 1000 && LOAD(waiting); naps++) usleep(1000);
    /* The file stays mapped, since a thread may still be in play(). */
    if (shared) unlink(path);
}
