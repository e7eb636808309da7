namespace Beamformer.Dsp.Tests.Paper;

public class DirectivityTableTests
{
    private static readonly (double ThetaDeg, double PhiDeg)[] Aims = [(60, 30), (101, 217), (23, 305), (148, 96)];

    // The reference averaged four other directions, so the tolerances cover the spread between directions.
    [Theory]
    [InlineData(3, 1, 5, 10.5, 15.52, 15.52)]
    [InlineData(5, 2, 10, 5.3, 20.81, 20.80)]
    [InlineData(9, 3.33, 4, 13.9, 13.98, 13.93)]
    [InlineData(9, 3.33, 18, 12.5, 25.57, 25.57)]
    public void Only_the_exact_compensation_reaches_the_ideal(
        int subdivisions,
        double radiusWavelengths,
        int order,
        double asymptoticDbi,
        double exactDbi,
        double sixBitDbi
    )
    {
        var array = new AntennaArray(subdivisions, radiusWavelengths);
        var solver = new BeamSolver(array, Enumerable.Repeat(IdealChannel(64), array.Count));
        double MeanDbi(Compensation compensation, bool fromCodes) =>
            Aims.Select(aim =>
                    solver.Solve(Command(OneMetreHz, Pencil(order, aim.ThetaDeg, aim.PhiDeg)) with { Compensation = compensation })
                )
                .Average(solution => (fromCodes ? solution.Field() : solution.IdealField()).DirectivityDbi(solution.Aims[0]));

        Assert.Multiple(
            () => Assert.Equal(asymptoticDbi, MeanDbi(Compensation.Asymptotic, fromCodes: false), 0.1),
            () => Assert.Equal(exactDbi, MeanDbi(Compensation.Exact, fromCodes: false), 0.05),
            () => Assert.Equal(sixBitDbi, MeanDbi(Compensation.Exact, fromCodes: true), 0.05)
        );
    }
}
