using System.Numerics;

namespace Beamformer.Dsp.Calibration;

/// <summary>Learns the gain from the array to the instrument by nudges of a known size, and refuses readings that do not follow them.</summary>
internal sealed class NullTunerPath(NullTunerLog log, NullTunerFrame start, Func<Complex, Task<NullTunerFrame>> nudgeBy)
{
    // Relative to the beam's peak: well above the errors of the chips' steps, and no more than a sidelobe.
    private const double LeastNudge = 0.05;
    private const double MaxNudge = 0.3;
    private const double LeastChangeOverNoise = 5;
    private const double MaxMisfit = 0.25;

    private int NudgeCount => log.MeasuresPhase ? 2 : 4;

    /// <summary>The reading for a field of 1. It leaves <paramref name="spared"/> readings.</summary>
    public async Task<Complex> LearnGainAsync(int spared)
    {
        var noise = Math.Sqrt(log.NoisePower);
        var size = Math.Clamp(0.5 * start.Predicted.Magnitude, LeastNudge, MaxNudge);
        var takenBefore = log.Taken;
        var gain = await TryAsync(size, noise);
        if (gain is null && log.Left - spared >= log.Taken - takenBefore)
        {
            gain = await TryAsync(Math.Min(3 * size, MaxNudge), noise);
        }

        return gain
            ?? throw new InvalidInputException(
                "readings",
                "they do not follow the array's changes. Check the probe's place and cables, that the signal is well above the "
                    + "instrument's noise, that it sweeps afresh for each reading, and that the array is calibrated."
            );
    }

    private async Task<Complex?> TryAsync(double size, double noise)
    {
        var nudges = new NullTunerFrame[NudgeCount];
        for (var turn = 0; turn < nudges.Length; turn++)
        {
            nudges[turn] = await nudgeBy(Complex.FromPolarCoordinates(size, turn * Math.PI / 2));

            // An instrument that is a sweep behind shows a frame only at the second look.
            await log.ReadAsync(nudges[turn], looks: 1 + (turn % 2));
        }

        var change = nudges.Max(nudge => (nudge.Readings[^1] - start.Readings[^1]).Magnitude);
        if (change <= LeastChangeOverNoise * noise)
        {
            return null;
        }

        Require.That(
            !nudges.Any(nudge => IsLate(nudge, Math.Max(0.3 * change, 10 * noise))),
            "readings",
            "the instrument is a sweep behind the array. Give it a trigger that waits for the sweep."
        );
        var (gain, misfit) = log.MeasuresPhase ? NullTunerFit.CoherentGain(start, nudges) : NullTunerFit.PowerGain(start, nudges);
        return misfit < MaxMisfit ? gain : null;
    }

    /// <summary>A coarse meter may flicker by a step of a decibel.</summary>
    private static bool IsLate(NullTunerFrame nudge, double tolerance) =>
        (nudge.Readings[^1] - nudge.Readings[0]).Magnitude > Math.Max(tolerance, 0.15 * nudge.Readings[^1].Magnitude);
}
