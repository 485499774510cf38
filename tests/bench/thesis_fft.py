"""The thesis's FFT method for the Hermanus array in NumPy and SciPy, to time Skybearing against.

usage: thesis_fft.py CAPTURE.wav   (16-bit; inputs 1 to 3 are the corner, 10 m south and 10 m west)
"""
import sys

import numpy as np
from scipy import fft
from scipy.io import wavfile

LEG_RAD = 10 * 2 * np.pi * 14_099_000 / 299_792_458
LOW_HZ, HIGH_HZ = 600, 1400
SECONDS_AT_ONCE = 10

rate_hz, frames = wavfile.read(sys.argv[1], mmap=True)
seconds = len(frames) // rate_hz
peaks = []
for start in range(0, seconds, SECONDS_AT_ONCE):
    stop = min(seconds, start + SECONDS_AT_ONCE)
    by_second = frames[start * rate_hz : stop * rate_hz].reshape(stop - start, rate_hz, -1)
    spectra = fft.rfft(by_second.swapaxes(1, 2).astype(np.float32, order="C"), workers=-1)[:, :, LOW_HZ : HIGH_HZ + 1]
    strongest = np.argmax(np.sum(spectra.real**2 + spectra.imag**2, axis=1), axis=1)
    peaks.append(np.take_along_axis(spectra, strongest[:, None, None], axis=2)[:, :, 0])

corner, southern, western = np.concatenate(peaks).T[:3]
north = np.angle(corner / southern) / LEG_RAD
east = np.angle(corner / western) / LEG_RAD
track = [np.arange(seconds) + 0.5, np.degrees(np.arctan2(east, north)) % 360, np.degrees(np.arccos(np.hypot(east, north).clip(0, 1)))]
np.savetxt(sys.stdout, np.transpose(track), "%.4f", ",", header="time_s,azimuth_deg,elevation_deg", comments="")
