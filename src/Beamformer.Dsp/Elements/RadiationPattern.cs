using System.Collections.Immutable;
using System.Numerics;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Elements;

/// <summary>A far field on a regular grid, at one frequency.</summary>
/// <param name="FrequencyHz">Null if it is not known, and the pattern then serves every frequency.</param>
/// <param name="ThetaStepDeg">Divides 180. The rows start at θ = 0, and if they stop short of 180° the field is zero beyond.</param>
/// <param name="PhiStartDeg">φ of the first column. The columns cover the whole turn evenly, with none repeated.</param>
/// <param name="ETheta">The θ component, indexed [row, column].</param>
/// <param name="EPhi">The φ component.</param>
public sealed record PatternSamples(double? FrequencyHz, double ThetaStepDeg, double PhiStartDeg, Complex[,] ETheta, Complex[,] EPhi);

/// <summary>A solved or measured far field: a complex vector in every direction, at one or more frequencies.</summary>
public sealed class RadiationPattern
{
    private readonly Lazy<PatternInterpolator>[] _interpolators;

    /// <summary>Takes one grid for each frequency. They must not change afterwards.</summary>
    public RadiationPattern(IEnumerable<PatternSamples> samples)
    {
        PatternSamples[] grids = [.. samples.OrderBy(grid => grid.FrequencyHz)];
        FrequenciesHz = [.. grids.Select(grid => grid.FrequencyHz).OfType<double>().Distinct()];
        Require.That(
            grids.Length == 1 || (grids.Length > 1 && grids.Length == FrequenciesHz.Length),
            nameof(samples),
            "give one grid for each frequency."
        );
        Array.ForEach(grids, PatternInterpolator.Check);
        _interpolators = [.. grids.Select(grid => new Lazy<PatternInterpolator>(() => new PatternInterpolator(grid)))];
    }

    /// <summary>The frequencies at which it is known, rising. Empty if its one frequency is not known.</summary>
    public ImmutableArray<double> FrequenciesHz { get; }

    /// <summary>The field at one of its frequencies, interpolated between the grid's points.</summary>
    public (Complex ETheta, Complex EPhi) At(int frequencyIndex, Direction direction)
    {
        var field = _interpolators[frequencyIndex].Value.At(direction);
        var (thetaAxis, phiAxis) = direction.Tangents;
        return (field.Along(thetaAxis), field.Along(phiAxis));
    }

    /// <summary>The one or two grids that make up a frequency, each with its share and its own frequency.</summary>
    internal (PatternInterpolator Grid, double Share, double FrequencyHz)[] Blend(double frequencyHz)
    {
        if (FrequenciesHz.IsEmpty)
        {
            return [(_interpolators[0].Value, 1, frequencyHz)];
        }

        var (below, above, share) = Bracket.Of(FrequenciesHz, frequencyHz);
        return
        [
            .. new[] { (Index: below, Share: 1 - share), (Index: above, Share: share) }
                .Where(part => part.Share > 0)
                .Select(part => (_interpolators[part.Index].Value, part.Share, FrequenciesHz[part.Index])),
        ];
    }
}
