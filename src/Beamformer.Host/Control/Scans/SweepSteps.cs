using Beamformer.Dsp;

namespace Beamformer.Host.Control.Scans;

/// <summary>
/// A raster. The frequency runs fastest, because a held level is worked out once for each direction; then φ or the azimuth.
/// </summary>
internal sealed class SweepSteps : IScanSteps
{
    private readonly FrequencySteps _frequencies;
    private readonly SweepAxis _tilts;
    private readonly SweepAxis _turns;
    private readonly bool _isCompass;

    public SweepSteps(SweepRequest sweep, PencilOrders orders)
    {
        var (sweepsAngles, sweepsCompass) = (
            (sweep.ThetaDeg ?? sweep.PhiDeg) is not null,
            (sweep.AzimuthDeg ?? sweep.ElevationDeg) is not null
        );
        Require.That(
            sweepsAngles || sweepsCompass || sweep.FrequencyHz is not null,
            "",
            "nothing is swept; add a range for thetaDeg, phiDeg, azimuthDeg, elevationDeg or frequencyHz."
        );
        Require.That(
            !sweepsAngles || !sweepsCompass,
            "",
            "the direction is swept in two ways; use thetaDeg and phiDeg, or azimuthDeg and elevationDeg."
        );
        _frequencies = FrequencySteps.Of(sweep, orders);

        var beam = sweep.Command.Beams[0];
        var own = Pointing.Of(beam);
        var (tilts, turns) = (sweep.ThetaDeg ?? sweep.ElevationDeg, sweep.PhiDeg ?? sweep.AzimuthDeg);
        _isCompass = sweepsCompass || (!sweepsAngles && own.IsCompass);
        var hasDirection = own.IsCompass || (beam.ThetaDeg ?? beam.PhiDeg) is not null;
        Require.That(
            !hasDirection || own.IsCompass == _isCompass || (tilts is not null && turns is not null),
            "",
            "the sweep and its command give the direction in different terms; use thetaDeg and phiDeg in both, or azimuthDeg and elevationDeg."
        );
        _tilts =
            tilts is null ? SweepAxis.Fixed(own.TiltDeg)
            : _isCompass ? SweepAxis.Of(tilts, "elevationDeg", -90, 90)
            : SweepAxis.Of(tilts, "thetaDeg", 0, 180);
        _turns = turns is null ? SweepAxis.Fixed(own.TurnDeg) : SweepAxis.Of(turns, _isCompass ? "azimuthDeg" : "phiDeg");
        Require.That(
            (double)_tilts.Count * _turns.Count * _frequencies.Count <= IScanSteps.MaxCount,
            "",
            $"the ranges make over {IScanSteps.MaxCount} steps; use larger ones."
        );
        Count = _tilts.Count * _turns.Count * _frequencies.Count;
    }

    public long Count { get; }

    public long FrequencyPeriod => _frequencies.Count;

    public IEnumerable<long> Corners =>
        from tilt in new[] { 0, _tilts.Count - 1 }
        from turn in new[] { 0, _turns.Count - 1 }
        from frequency in _frequencies.Count == 1 ? [0] : new[] { 0, _frequencies.Count - 1 }
        select (((tilt * _turns.Count) + turn) * _frequencies.Count) + frequency;

    public ScanStep this[long index]
    {
        get
        {
            var (direction, frequency) = Math.DivRem(index, _frequencies.Count);
            var (tilt, turn) = Math.DivRem(direction, _turns.Count);
            return _frequencies[frequency] with { Pointing = new Pointing(_isCompass, _tilts[tilt], _turns[turn]) };
        }
    }
}
