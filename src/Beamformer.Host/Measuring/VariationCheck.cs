using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Hardware.Instruments;

namespace Beamformer.Host.Measuring;

/// <summary>Refuses an instrument that repeats its reading although the array has changed, as one does that takes no new sweep.</summary>
/// <param name="measuresPhase">Two complex readings are all but never equal by chance. Two powers in half-decibel steps often are.</param>
internal sealed class VariationCheck(bool measuresPhase)
{
    private const int Window = 32;

    private readonly Queue<bool> _repeats = [];
    private int _inARow;
    private int _steps;
    private double _stepSum;

    /// <summary>The mean distance from one reading to the next.</summary>
    public double TypicalStep => _stepSum / _steps;

    public static UntrustedReadingsException Refusal() =>
        new(
            "The instrument repeats its reading although the array has changed, so these readings were not kept. Check that it starts a "
                + "new sweep when it is triggered and holds no trace, that its unit and parameter are right, and that the signal is above its floor."
        );

    /// <summary>Takes a reading that should differ from the one before.</summary>
    public void Add(Complex reading, Complex before)
    {
        if (Complex.IsFinite(before))
        {
            _steps++;
            _stepSum += (reading - before).Magnitude;
        }

        var isRepeat = reading == before;
        _inARow = isRepeat ? _inARow + 1 : 0;
        _repeats.Enqueue(isRepeat);
        if (_repeats.Count > Window)
        {
            _repeats.Dequeue();
        }

        var inWindow = _repeats.Count(repeat => repeat);
        if (measuresPhase ? inWindow >= 3 : _inARow >= 7 || inWindow >= 12)
        {
            throw Refusal();
        }
    }

    /// <summary>For a cut, whose neighbouring readings may truly be the same, and whose nulls may lie under the instrument's floor.</summary>
    public static void RequireFollows(IReadOnlyList<Complex> readings, IReadOnlyList<double> predictedDb, bool measuresPhase)
    {
        const double FloorDb = -15;
        var expectedDb = predictedDb.Select(db => Math.Max(db, FloorDb)).ToArray();
        var leastChangeDb = measuresPhase ? 0.05 : 1;
        var stuck = 0;
        for (int first = 0, next; first < readings.Count; first = next)
        {
            next = Enumerable
                .Range(first, readings.Count - first)
                .FirstOrDefault(index => readings[index] != readings[first], readings.Count);

            // A coarse meter repeats itself where the true pattern is flat, and then moves on by a single step.
            var isFlat =
                !measuresPhase && next < readings.Count && Math.Abs(Units.FlooredDb((readings[next] / readings[first]).Magnitude)) < 2;
            stuck += isFlat ? 0 : expectedDb[first..next].Count(db => Math.Abs(db - expectedDb[first]) > leastChangeDb);
        }

        var levelsDb = readings.Select(reading => Units.FlooredDb(reading.Magnitude)).ToArray();
        var isLevel = expectedDb.Max() - expectedDb.Min() > 6 && levelsDb.Max() - levelsDb.Min() < 0.2;
        if (isLevel || stuck > (measuresPhase ? 0 : 2))
        {
            throw Refusal();
        }
    }
}
