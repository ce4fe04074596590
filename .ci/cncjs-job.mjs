// Starts kerf serve, socat and cncjs on loopback, and works cncjs as its own web page does.
// usage: node cncjs-job.mjs KERF CNCJS_DIR PROGRAM [--hal]
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const HOST = "127.0.0.1";
const [kerf, installed, program] = process.argv.slice(2, 5).map((path) => resolve(path));
const hal = process.argv[5] === "--hal";
const cncjs = join(installed, "node_modules/cncjs");
const io = createRequire(join(cncjs, "package.json"))("socket.io-client");
const folder = mkdtempSync(join(tmpdir(), "kerf-cncjs-"));
const tty = join(folder, "ttyKerf");
const machine = join(folder, "machine.toml");
const PLATE = -30;
const children = [];
const seen = { lines: [], workflow: "idle", sender: {}, status: {} };

function start(command, args, env = process.env) {
  const child = spawn(command, args, { env, stdio: ["ignore", "pipe", "pipe"] });
  const started = { child, output: "", ended: once(child, "close").catch((error) => console.error(error.message)) };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (text) => {
      started.output += text;
    });
  }
  children.push(started);
  return started;
}

async function until(what, condition, seconds = 120) {
  for (const deadline = Date.now() + 1000 * seconds; Date.now() < deadline; await sleep(50)) {
    const result = await condition();
    if (result) {
      return result;
    }
  }
  throw new Error(`gave up waiting for ${what}: ${JSON.stringify({ ...seen, lines: seen.lines.slice(-10) })}`);
}

async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

// Each axis is switched on 7 mm from where its switch makes it park, and the touch plate lies below the job.
function writeMachine() {
  const axis = (name) => `[axis.${name}]
max_velocity = 150
max_acceleration = 1500
max_jerk = 30000
min = -200
max = 200
[axis.${name}.homing]
seek_velocity = 50
latch_velocity = 5
switch = 21
park = 20
`;
  const simulation = `[simulation.home]\nx = 8\ny = 8\nz = 8\n[simulation.plate]\nz_max = ${PLATE - 13}\n`;
  writeFileSync(machine, ["x", "y", "z"].map(axis).join("") + simulation);
}

// The file with a pid has one thread. Steps have a second, which on an ordinary kernel can stall just as a switch closes.
function loadHal() {
  const input = execFileSync(kerf, ["hal", "--machine", machine]);
  execFileSync("halcmd", ["-f"], { input, stdio: ["pipe", "ignore", "ignore"] });
}

async function connect() {
  if (hal) {
    loadHal();
  }
  const server = start(kerf, ["serve", "--port", "0", "--machine", machine, ...(hal ? ["--hal"] : [])]);
  const [, port] = await until("kerf serve", () => server.output.match(/Grbl 1.1 on .*:(\d+)\n/));
  start("socat", [`pty,link=${tty},raw,echo=0,wait-slave`, `tcp:${HOST}:${port},nodelay`]);
  await until("socat", () => existsSync(tty));

  const settings = join(folder, "cncrc");
  const state = { checkForUpdates: false, allowAnonymousUsageDataCollection: false };
  // For the real machine, cncjs sends each M6 and leaves the wait to Kerf.
  const tool = { toolChangePolicy: hal ? 1 : 0 };
  writeFileSync(settings, JSON.stringify({ state, tool, ports: [{ path: tty }] }));
  const webPort = await freePort();
  const options = ["--host", HOST, "--port", `${webPort}`, "--config", settings];
  start(process.execPath, [join(cncjs, "bin/cncjs"), ...options], { ...process.env, HOME: folder });
  const address = `http://${HOST}:${webPort}`;
  const signedIn = await until("cncjs", () => fetch(`${address}/api/signin`, { method: "POST" }).catch(() => null));

  const socket = io.connect(address, { query: `token=${(await signedIn.json()).token}` });
  socket.on("serialport:read", (line) => seen.lines.push(line));
  socket.on("workflow:state", (workflow) => Object.assign(seen, { workflow }));
  socket.on("sender:status", (sender) => Object.assign(seen, { sender }));
  socket.on("controller:state", (_type, { status }) => Object.assign(seen, { status }));
  await until("a connection to cncjs", () => socket.connected);
  socket.emit("open", tty, { controllerType: "Grbl", baudrate: 115200 });
  await until("Kerf to ask for homing", () => seen.status.activeState === "Alarm");
  return (...command) => socket.emit("command", tty, ...command);
}

function idleAt(place) {
  const isThere = ([axis, value]) => Math.abs(seen.status.mpos[axis] - value) < 0.001;
  return () => seen.status.activeState === "Idle" && Object.entries(place).every(isThere);
}

async function setUp(command) {
  command("homing");
  await until("the end of homing", idleAt({ x: 20, y: 20, z: 20 }));
  console.log("homed to X20 Y20 Z20");

  // The lines of cncjs's probe widget, for a plate 2 mm thick, but into a work system that the job does not use.
  command("gcode", `G0 Z${PLATE + 2}\nG91\nG38.2 Z-10 F100\nG90\nG10 L20 P2 Z2\nG91\nG0 Z6\nG90`);
  const probed = await until("the probe", () => seen.lines.find((line) => line.startsWith("[PRB:")));
  const [, z] = probed.match(/,([-.\d]+):1]/);
  // Homing and probing are each good to a tick's travel: 0.005 and 0.002 mm.
  assert.ok(Math.abs(z - PLATE) < 0.008, `the plate is at Z${PLATE}, and the probe said ${probed}`);
  await until("the retract", () => seen.status.activeState === "Idle" && seen.status.mpos.z > PLATE + 3);
  console.log(`probed the plate at Z${z}`);

  command("gcode", "$J=G91 X-5 F3000\n$J=G53 Z20 F3000");
  await until("two jogs", idleAt({ x: 15, z: 20 }));
  command("gcode", "$J=G91 Y-200 F600");
  await until("a long jog", () => seen.status.activeState === "Jog" && seen.status.mpos.y < 15);
  command("jogCancel");
  await until("the jog's end", () => seen.status.activeState === "Idle");
  assert.ok(seen.status.mpos.y > -100, `the cancelled jog ran on to Y${seen.status.mpos.y}`);
  console.log(`jogged to X15 Z20, and cancelled a jog at Y${seen.status.mpos.y}`);
}

async function changeTool(command) {
  await until("Kerf to ask for the tool", () => seen.lines.some((line) => line.startsWith("[MSG:Change to tool")));
  await until("the wait", () => seen.status.activeState === "Hold");
  const answered = seen.sender.received;
  command("gcode", "$J=G53 Z12 F3000");
  await until(
    "a jog in the tool change",
    () => seen.status.activeState === "Hold" && Number(seen.status.mpos.z) === 12,
  );
  assert.equal(seen.sender.received, answered, "the job went on during the tool change");
  console.log("jogged in a tool change, with the job waiting");
  command("cyclestart");
}

async function runJob(command) {
  command("gcode:load", "job", readFileSync(program, "utf8"));
  await until("the program to load", () => seen.sender.total > 0);
  command("gcode:start");
  if (hal) {
    await changeTool(command);
  }
  // Otherwise cncjs stops by itself at a tool change, and waits for the operator.
  const running = (condition) => async () => {
    if (seen.workflow === "paused" && seen.status.activeState === "Idle") {
      command("gcode:resume");
      await sleep(500);
    }
    return condition();
  };
  const isUnderWay = () => seen.sender.received > seen.sender.total / 3 && seen.status.activeState === "Run";
  await until("a third of the job", running(isUnderWay));

  command("gcode:pause");
  await until("the hold", () => seen.status.activeState === "Hold" && seen.status.subState === 0);
  const heldAt = { ...seen.status.mpos };
  await sleep(1000);
  assert.deepEqual({ ...seen.status.mpos }, heldAt, "the machine moved during the pause");
  console.log(`paused at X${heldAt.x} Y${heldAt.y} Z${heldAt.z}, with ${seen.sender.received} lines answered`);
  command("gcode:resume");
  await until("the motion to go on", () => seen.status.activeState === "Run");

  const isDone = () => seen.sender.finishTime > 0 && seen.status.activeState === "Idle";
  await until("the end of the job", running(isDone), 600);
}

function checkEnd() {
  const complaints = seen.lines.filter((line) => /^(error|ALARM)/.test(line));
  assert.deepEqual(complaints, []);
  const moves = execFileSync(kerf, ["moves", program, "--machine", machine], { encoding: "utf8", maxBuffer: 1 << 30 });
  const [, ...end] = moves.trim().split("\n").at(-1).split(",");
  const { x, y, z } = seen.status.mpos;
  [x, y, z].forEach((value, axis) => {
    assert.ok(Math.abs(value - end[axis]) < 0.001, `ended at ${[x, y, z]}, not at ${end.slice(0, 3)}`);
  });
  console.log(`cncjs ran all ${seen.sender.total} lines with no error, and ended at X${x} Y${y} Z${z}`);
}

let failed = false;
try {
  writeMachine();
  const command = await connect();
  await setUp(command);
  await runJob(command);
  checkEnd();
} catch (error) {
  failed = true;
  console.error(error.message);
}
for (const { child, ended } of children.toReversed()) {
  child.kill();
  await ended;
}
failed ||= !children[0].output.includes("All limits held");
for (const { output } of failed ? children : children.slice(0, 1)) {
  console.log(output);
}
rmSync(folder, { recursive: true });
process.exit(failed ? 1 : 0);
