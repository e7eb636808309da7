using System.Numerics;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Zones;

/// <summary>Follows one beam's weights over the zones at one frequency of its band.</summary>
internal sealed class ZoneWatch
{
    private readonly (Complex[] Co, Complex[] Cross)[] _towardsAims;
    private readonly bool _peaksAtAnAim;
    private readonly double[] _leaks;

    /// <param name="field">The zones at that frequency.</param>
    /// <param name="aims">Where the beams point.</param>
    /// <param name="peaksAtAnAim">False if the peak has to be searched for.</param>
    /// <param name="leaks">By element, what comes out at an unknown phase, where 1 is full drive.</param>
    public ZoneWatch(ZoneField field, IReadOnlyList<Direction> aims, bool peaksAtAnAim, double[] leaks)
    {
        Meter = new ZoneMeter(field);
        _towardsAims = [.. aims.Select(field.Response.At)];
        _peaksAtAnAim = peaksAtAnAim;
        _leaks = leaks;
        Gains = [.. Enumerable.Repeat(Complex.One, leaks.Length)];
    }

    public ZoneMeter Meter { get; }

    /// <summary>Each channel's gain at this frequency over its gain at the command's, with the same codes.</summary>
    public Complex[] Gains { get; set; }

    /// <summary>Fills the meter, and gives the sample with the largest excess.</summary>
    public int Read(Complex[] weights, double fullDrive, double tightening, CancellationToken cancellation)
    {
        Complex[] drives = [.. weights.Zip(Gains, Complex.Multiply)];
        var peakPower = _towardsAims.Select(row => row.Co.Apply(drives).Power() + row.Cross.Apply(drives).Power()).DefaultIfEmpty().Max();
        var peak = Meter.Field.Scale * Math.Sqrt(peakPower);
        if (!_peaksAtAnAim)
        {
            peak = Math.Max(peak, PeakSearch.Find(Meter.Field, drives, cancellation).Amplitude);
        }

        Meter.Read(drives);
        Meter.AllowForErrors(drives, _leaks);
        return Meter.Compare(peak, fullDrive, tightening);
    }
}
