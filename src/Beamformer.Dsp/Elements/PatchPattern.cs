using System.Numerics;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Elements;

/// <summary>What a patch radiates along its boresight, in its own axes.</summary>
public enum PatchPolarization
{
    /// <summary>Right-hand circular, as IEEE defines it: (x̂ − jŷ)/√2.</summary>
    Rhcp,

    /// <summary>Left-hand circular: (x̂ + jŷ)/√2.</summary>
    Lhcp,

    /// <summary>Linear, along x̂.</summary>
    X,

    /// <summary>Linear, along ŷ.</summary>
    Y,
}

/// <summary>
/// An ideal patch: a scalar pattern, times its boresight's polarisation carried along great circles, as in Ludwig's third definition.
/// With the raised cosine it is a Huygens source. Its mode strengths are the scalar pattern's.
/// </summary>
internal sealed class PatchPattern(PatchPolarization polarization, ElementPattern amplitude) : ElementPattern
{
    // Straight behind, the carried polarisation has no limit. The amplitude is 0 there.
    public const double LeastFrontness = 1e-12;

    private readonly PatchPolarization _polarization = Enum.IsDefined(polarization)
        ? polarization
        : throw new ArgumentOutOfRangeException(nameof(polarization));

    public bool IsCircular => _polarization is PatchPolarization.Rhcp or PatchPolarization.Lhcp;

    /// <summary>The unit field along the boresight, in the patch's own axes.</summary>
    public FieldVector Feed { get; } =
        polarization switch
        {
            PatchPolarization.X => new(1, 0, 0),
            PatchPolarization.Y => new(0, 1, 0),
            PatchPolarization.Rhcp => new(Math.Sqrt(0.5), new Complex(0, -Math.Sqrt(0.5)), 0),
            _ => new(Math.Sqrt(0.5), new Complex(0, Math.Sqrt(0.5)), 0),
        };

    internal override double Narrowness => amplitude.Narrowness;

    /// <summary>The other hand's field is only rounding noise, which would pass for a pattern once it was scaled.</summary>
    public void RequireRadiates(Polarization wanted)
    {
        var own = _polarization == PatchPolarization.Rhcp ? Polarization.Rhcp : Polarization.Lhcp;
        if (IsCircular && wanted != own && wanted is Polarization.Rhcp or Polarization.Lhcp)
        {
            var name = own == Polarization.Rhcp ? "rhcp" : "lhcp";
            throw new InvalidInputException("polarization", $"the patches are {name}, and have nothing of the other hand; use {name}.");
        }
    }

    /// <summary>The unit field along the boresight of a patch that is turned so.</summary>
    public FieldVector FeedOf(in Rotation orientation) => Feed.TurnedBy(orientation);

    /// <summary>The unit polarisation towards a direction, of a patch that has <paramref name="feed"/> along its boresight.</summary>
    public static FieldVector Carried(in FieldVector feed, Vector3D boresight, Vector3D towards)
    {
        var frontness = 1 + boresight.Dot(towards);
        return frontness < LeastFrontness ? default : feed + FieldVector.Of(-feed.Along(towards) / frontness, boresight + towards);
    }

    internal override void ToGains(Span<double> cosines) => amplitude.ToGains(cosines);

    internal override int LastRadiatingDegree(double betaA) => amplitude.LastRadiatingDegree(betaA);

    internal override void FillModeStrengths(double betaA, Span<Complex> strengths, CancellationToken cancellation) =>
        amplitude.FillModeStrengths(betaA, strengths, cancellation);
}
