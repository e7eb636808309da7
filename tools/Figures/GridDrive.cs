using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Harmonics;
using Beamformer.Dsp.Modes;
using Beamformer.Dsp.Synthesis;

namespace Figures;

/// <summary>A family of grids at a = 3.33λ, and a way to find their weights.</summary>
/// <param name="Name">As the tables have it.</param>
/// <param name="Sizes">The subdivisions or rings that are tried.</param>
/// <param name="ArrayOf">The array of one size.</param>
/// <param name="WeightsOf">Its unquantised weights for a beam.</param>
internal sealed record GridDrive(string Name, int[] Sizes, Func<int, AntennaArray> ArrayOf, Func<BeamSolver, Beam, Complex[]> WeightsOf)
{
    private const double RadiusM = 3.33;

    // Fits take at most 1500 elements.
    public static GridDrive[] All { get; } =
    [
        new("icosahedral, equal areas", Between(4, 14), Icosahedral, Solved),
        new("icosahedral, fitted", Between(4, 12), size => new AntennaArray(Icosahedral(size).PositionsM), Solved),
        new("equiangular, quadrature", Between(10, 32), Equiangular, ByQuadrature),
        new("equiangular, fitted", Between(10, 27), Equiangular, Solved),
    ];

    public static ModeSpectrum WantedOf(Beam beam)
    {
        var solver = new BeamSolver(Icosahedral(4));
        return new BeamModes(solver, Solve(solver, beam)).Wanted!;
    }

    private static int[] Between(int first, int last) => [.. Enumerable.Range(first, last - first + 1)];

    private static AntennaArray Icosahedral(int subdivisions) => new(subdivisions, RadiusM);

    private static AntennaArray Equiangular(int rings) => new(ArrayLayout.Equiangular(rings, RadiusM));

    private static BeamSolution Solve(BeamSolver solver, Beam beam) =>
        solver.Solve(new() { FrequencyHz = Paper.OneMetreHz, Beams = [beam] });

    /// <summary>The product's own: 1/b_l on a whole geodesic sphere, and a least-squares fit on any other array.</summary>
    private static Complex[] Solved(BeamSolver solver, Beam beam) => [.. Solve(solver, beam).Weights];

    /// <summary>The continuous sphere's drive, times each element's weight in Fejér's first rule.</summary>
    private static Complex[] ByQuadrature(BeamSolver solver, Beam beam)
    {
        var array = solver.Array;
        var wanted = WantedOf(beam);
        var strengths = array.Element.ModeStrengths(array.BetaA(Paper.OneMetreHz), wanted.MaxDegree);
        var drive = new HarmonicSeries(wanted.MaxDegree);
        for (var l = 0; l <= wanted.MaxDegree; l++)
        {
            for (var m = -l; m <= l; m++)
            {
                drive[l, m] = wanted[l, m] / strengths[l];
            }
        }

        return [.. array.Layout.Boresights.Select((direction, element) => array.Layout.AreaShares![element] * drive.At(direction))];
    }
}
