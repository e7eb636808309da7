namespace Beamformer.Dsp.Tests.Synthesis;

public class DefaultOrderTests
{
    private static readonly (double ThetaDeg, double PhiDeg)[] Aims = [(0, 0), (60, 30), (101, 217), (37.4, 36)];

    [Theory]
    [InlineData(1.7e9, 5)]
    [InlineData(1.8e9, 6)]
    [InlineData(2e9, 6)]
    [InlineData(2.2e9, 6)]
    public void The_lab_array_gets_5_or_6(double frequencyHz, int order)
    {
        var solver = new BeamSolver(LabArray);
        Assert.Equal(order, solver.DefaultOrderAt(frequencyHz));
        Assert.Equal(order, solver.Solve(Command(frequencyHz, new Beam())).Beams[0].Order);
        Assert.InRange(LossesDb(solver, frequencyHz).Max(), -0.2, 0.2);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(7)]
    [InlineData(9)]
    [InlineData(14)]
    public void It_reaches_its_directivity_from_codes_up_to_half_wave_spacing(int subdivisions)
    {
        var solver = new BeamSolver(new AntennaArray(subdivisions, 1));
        Assert.All(Enumerable.Range(1, 20), step =>
            Assert.InRange(LossesDb(solver, 0.025 * step / solver.Array.SpacingM * OneMetreHz).Average(), -0.2, 0.2)
        );
    }

    [Theory]
    [InlineData(9, 0.3, 1)]
    [InlineData(9, 12.8, 13)]
    [InlineData(9, 23.4, 22)] // λ/2 spacing.
    [InlineData(9, 28.5, 20)]
    [InlineData(9, 60, 14)]
    [InlineData(2, 5.3, 4)]
    [InlineData(1, 2.5, 1)]
    [InlineData(100, 210, 200)]
    public void It_follows_betaA_until_the_elements_are_too_few(int subdivisions, double betaA, int order) =>
        Assert.Equal(order, new BeamSolver(new AntennaArray(subdivisions, betaA / Math.Tau)).DefaultOrderAt(OneMetreHz));

    private static IEnumerable<double> LossesDb(BeamSolver solver, double frequencyHz) =>
        Aims.Select(aim => solver.Solve(Command(frequencyHz, Pencil(null, aim.ThetaDeg, aim.PhiDeg))))
            .Select(solution => Db(solution.Beams[0].Order!.Value + 1) - solution.Field().DirectivityDbi(solution.Aims[0]));
}
