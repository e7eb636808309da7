using System.Numerics;
using Beamformer.Dsp;

namespace Beamformer.Hardware.Emulation.Imperfections;

/// <summary>A gain that follows a wandering temperature. Its clock is the count of readings, so that a run can be repeated.</summary>
internal sealed class Drift
{
    private readonly (double PeriodReadings, double StartRad) _slow;
    private readonly (double PeriodReadings, double StartRad) _quick;
    private readonly double _phaseDeg;
    private readonly double _gainDb;

    /// <summary>The two sizes are the RMS change between readings that are far apart.</summary>
    public Drift(Draws draws, double phaseDeg, double gainDb)
    {
        _slow = (draws.Between(12_000, 30_000), draws.Between(0, Math.Tau));
        _quick = (draws.Between(4_000, 9_000), draws.Between(0, Math.Tau));
        _phaseDeg = phaseDeg;
        _gainDb = gainDb;
    }

    /// <summary>It is 1 before the first reading. Warmth lengthens a path, so the phase grows with the frequency.</summary>
    public Complex After(long readings, double frequencyRatio)
    {
        var warming = Temperature(readings) - Temperature(0);
        return Units.Phasor(-_gainDb * warming, -_phaseDeg * frequencyRatio * warming);
    }

    private double Temperature(long readings) =>
        (0.8 * Math.Sin(_slow.StartRad + (Math.Tau * readings / _slow.PeriodReadings)))
        + (0.6 * Math.Sin(_quick.StartRad + (Math.Tau * readings / _quick.PeriodReadings)));
}
