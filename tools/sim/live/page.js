// SPDX-License-Identifier: GPL-2.0-only
// Draws the state that nhdsim/views/live.py streams. Text goes in through textContent alone.
"use strict";

const LARGEST_GLASS = { width: 1024, height: 384 };
const UNLIT = 14;
const TINT = [255, 47, 160];
const TINT_SHARE = 0.4;
const CELL = { width: 6, height: 9 };

let state = {};
const element = (id) => document.getElementById(id);
const decode = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
const whole = (number) => Math.round(number).toLocaleString("en");

function say(id, text) {
	element(id).textContent = text;
}

function shapeModule() {
	const { name, chip, width, height } = state.module;
	const scale = Math.floor(Math.min(LARGEST_GLASS.width / width, LARGEST_GLASS.height / height));

	Object.assign(element("glass"), { width: width * scale, height: height * scale });
	document.title = `${name}, simulated`;
	say("title", document.title);
	say("silkscreen", `${name} \u00b7 ${chip}`);
}

function drawGlass() {
	const { width, height, hasCells } = state.module;
	const pixels = state.pixels ? decode(state.pixels) : new Uint8Array(width * height * 3);
	const sent = state.sent && element("tint").checked ? decode(state.sent) : null;
	const image = new ImageData(width, height);

	for (let i = 0; i < width * height; i++) {
		for (let channel = 0; channel < 3; channel++) {
			const level = Math.max(pixels[3 * i + channel], UNLIT);

			image.data[4 * i + channel] =
				sent?.[i] ? level + (TINT[channel] - level) * TINT_SHARE : level;
		}
		image.data[4 * i + 3] = 255;
	}

	const canvas = element("glass"), context = canvas.getContext("2d");
	const scale = canvas.width / width;

	context.putImageData(image, 0, 0);
	context.imageSmoothingEnabled = false;
	context.drawImage(canvas, 0, 0, width, height, 0, 0, canvas.width, canvas.height);
	// The gaps between pixels, and on a character display between cells.
	const gap = (at, pitch) => (hasCells && at % pitch === 0 ? scale + 1 : 1);

	context.fillStyle = hasCells ? "#040404" : "#00000080";
	for (let x = 1; x <= width; x++)
		context.fillRect(x * scale, 0, -gap(x, CELL.width), canvas.height);
	for (let y = 1; y <= height; y++)
		context.fillRect(0, y * scale, canvas.width, -gap(y, CELL.height));

	const count = sent?.reduce((sum, one) => sum + one, 0);

	say("tinted", sent ? `${whole(count)} ${hasCells ? "dots" : "pixels"}` : "");
	canvas.setAttribute("aria-label", state.text || "The glass");
}

function showFigures() {
	if ("lit" in state) {
		say("lit", state.lit ? "On" : "Off");
		say("brightness", `${(100 * state.brightness).toFixed(state.brightness < 0.1 ? 1 : 0)}%`);
	}
	if ("frames" in state) {
		say("frames", state.frames.toFixed(1));
		say("bytes", whole(state.bytes));
		say("frame-bytes", state.frames ? `${whole(state.bytes / state.frames)} a frame` : "");
		say("bus-time", `${(1000 * state.busTime).toFixed(1)} ms`);
		say("clock", `${state.bus} at ` +
			(state.hz ? `${+(state.hz / 1e6).toFixed(2)} MHz` : "the chip's top speed"));
	}
}

function listProblems() {
	element("problems").hidden = !state.problems.length;
	element("problem-list").replaceChildren(...state.problems.map(
		(text) => Object.assign(document.createElement("li"), { textContent: text })));
}

const events = new EventSource("events");

events.onopen = () => {
	state = {};
};
events.onmessage = (event) => {
	const news = JSON.parse(event.data);

	Object.assign(state, news);
	if ("tint" in news)
		element("tint").checked = news.tint;
	if (news.module)
		shapeModule();
	if (news.module || news.pixels || news.sent)
		drawGlass();
	if (news.problems)
		listProblems();
	say("status", state.status);
	showFigures();
};
// The browser keeps trying, so the page picks up the next run on the same port.
events.onerror = () => say("status", "The simulator has stopped");
element("tint").onchange = () => state.module && drawGlass();
