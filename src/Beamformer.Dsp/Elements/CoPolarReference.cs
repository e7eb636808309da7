using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Elements;

/// <summary>
/// The wanted polarisation in every direction. θ̂ and φ̂ whirl round the poles, and no array can follow them there. So near a beam it is the
/// one on the beam's axis, carried along great circles, as in Ludwig's third definition.
/// </summary>
internal readonly record struct CoPolarReference(Polarization Polarization, IReadOnlyList<Direction> Aims)
{
    public FieldVector At(Direction direction)
    {
        var from = Aims.Count == 0 ? direction : Aims.MaxBy(aim => aim.Unit.Dot(direction.Unit));
        var onAxis = ArrayResponse.Basis(Polarization, from).Co;
        var tilt = -onAxis.Along(direction.Unit) / Math.Max(1 + from.Unit.Dot(direction.Unit), 1e-12);
        return onAxis + FieldVector.Of(tilt, from.Unit + direction.Unit);
    }
}
