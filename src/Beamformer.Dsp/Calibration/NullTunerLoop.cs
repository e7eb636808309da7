using System.Numerics;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Calibration;

/// <summary>One tuning: it makes the move that should cancel the reading, keeps it if the reading falls, and checks the last afresh.</summary>
internal sealed class NullTunerLoop(
    NullTunerModel model,
    NullTunerLog log,
    Func<Func<ChannelCodes[]>, Task<ChannelCodes[]>> runSearch,
    Func<ChannelCodes[], Task<bool>> admits
)
{
    private const int MaxLooks = 4;
    private const int MaxStalls = 8;
    private const double EnoughLevel = 1e-5;

    // A round must take a decibel off to count as progress.
    private const double ProgressPowerRatio = 0.8;

    private readonly double[] _distrust = [.. model.StartCodes.Select(_ => 1.0)];
    private readonly List<NullTunerFrame> _candidates = [];
    private Complex _gain;

    /// <summary>Of the first codes and of the last.</summary>
    private int CheckLooks => log.MeasuresPhase ? 3 : 5;

    private int Spare => log.Left - CheckLooks;

    public async Task<Found> RunAsync()
    {
        var start = FrameOf(model.StartCodes);
        await log.ReadAsync(start, CheckLooks);
        var before = start.MeanPower;
        _gain = await new NullTunerPath(log, start, change => MovedAsync(start, change)).LearnGainAsync(spared: CheckLooks);
        _candidates.Add(start);
        await DescendAsync();

        // The lowest of many readings is partly luck, so the choice is judged by readings that had no part in it.
        var best = Best();
        var check = FrameOf(best.Codes);
        await log.ReadAsync(check, CheckLooks);
        var margin = 2 * Math.Sqrt(log.NoisePower / CheckLooks);
        var isImproved = best != start && Math.Sqrt(check.MeanPower) < Math.Sqrt(before) - margin;
        var after = isImproved ? check.MeanPower : before;
        return new Found(best.Codes, isImproved, LevelOf(before), LevelOf(after), LevelOf(log.FloorPower));
    }

    private async Task DescendAsync()
    {
        var stalls = 0;
        for (var round = 0; stalls < MaxStalls && Spare > 0; round++)
        {
            var best = await SettledBestAsync();
            if (Spare <= 0 || IsDeepEnough(best))
            {
                return;
            }

            await TryMoveAsync(best, await FieldOfAsync(best, round));
            stalls = Best().Power < ProgressPowerRatio * best.Power ? 0 : stalls + 1;
        }
    }

    private async Task TryMoveAsync(NullTunerFrame from, Complex field)
    {
        var trial = await MovedAsync(from, -field);
        var moved = model.Movable.Where(element => trial.Codes[element] != from.Codes[element]).ToArray();
        if (moved.Length == 0)
        {
            // No move is sure enough, but a doubtful one costs only a reading.
            Distrust(model.Movable, 0.25);
            return;
        }

        if (!await admits(trial.Codes))
        {
            Distrust(moved, 4);
            return;
        }

        await log.ReadAsync(trial, 1);
        _candidates.Add(trial);
        if (trial.Power > ProgressPowerRatio * from.Power)
        {
            // One of these may be dead, miswired or at a bad step, so others get their turn.
            Distrust(moved, 4);
        }
    }

    private void Distrust(int[] elements, double factor)
    {
        foreach (var element in elements)
        {
            _distrust[element] *= factor;
        }
    }

    /// <summary>Power has no phase, so two nudges in quadrature find it. In the first round, those that gave the gain serve.</summary>
    private async Task<Complex> FieldOfAsync(NullTunerFrame frame, int round)
    {
        if (log.MeasuresPhase)
        {
            return frame.Mean / _gain;
        }

        var size = LevelOf(Math.Max(frame.Power, 4 * log.NoisePower));
        for (var turn = 0; round > 0 && turn < 2 && Spare > 1; turn++)
        {
            var nudge = await MovedAsync(frame, Complex.FromPolarCoordinates(size, (2 * round) + (turn * Math.PI / 2)));
            await log.ReadAsync(nudge, 1);
        }

        return NullTunerFit.FieldFromPowers(model, log, frame, _gain.Magnitude);
    }

    /// <summary>Near the noise, the best is read again until it is known well enough, or gives way to another.</summary>
    private async Task<NullTunerFrame> SettledBestAsync()
    {
        var best = Best();
        while (Spare > 0 && best.Readings.Count < LooksFor(best))
        {
            await log.ReadAsync(best, best.Readings.Count + 1);
            best = Best();
        }

        return best;
    }

    /// <summary>A frame that has had few looks is held to be worse by its uncertainty.</summary>
    private NullTunerFrame Best()
    {
        var noisePower = log.NoisePower;
        return _candidates.MinBy(frame => frame.Power + (noisePower / frame.Readings.Count))!;
    }

    private int LooksFor(NullTunerFrame frame) =>
        frame.Power == 0 ? 1 : (int)Math.Clamp(Math.Ceiling(10 * log.NoisePower / frame.Power), 1, MaxLooks);

    /// <summary>Whether what is left cannot be told from nothing.</summary>
    private bool IsDeepEnough(NullTunerFrame frame)
    {
        var unseenPower = log.MeasuresPhase ? log.NoisePower / frame.Readings.Count : log.FloorPower;
        return frame.Power <= 1.2 * unseenPower || LevelOf(frame.Power) < EnoughLevel;
    }

    private async Task<NullTunerFrame> MovedAsync(NullTunerFrame from, Complex change) =>
        FrameOf(await runSearch(() => new NullTunerMove(model, from.Codes, change, _distrust).Best()));

    private NullTunerFrame FrameOf(ChannelCodes[] codes) => new(codes, model, log.MeasuresPhase);

    private double LevelOf(double power) => Math.Sqrt(power) / _gain.Magnitude;

    /// <summary>The levels are amplitudes, relative to the beam's peak.</summary>
    public sealed record Found(ChannelCodes[] Codes, bool IsImproved, double Before, double After, double Floor);
}
