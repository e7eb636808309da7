namespace Beamformer.Dsp.Tests.Synthesis;

public class HoldLevelTests
{
    private static readonly FrequencyBand Band = new(1.7e9, 2.2e9);

    [Fact]
    public void Without_it_the_largest_weight_gets_full_drive()
    {
        var solution = LabArray.Solve(2e9, Pencil(4));
        Assert.Equal(solution.Weights.Max(weight => weight.Magnitude), solution.FullDriveWeight);
        Assert.Equal(0, solution.Codes.Min(codes => codes.AttenuationCode));
    }

    [Theory]
    [InlineData(BeamKind.Pencil)]
    [InlineData(BeamKind.MaxGain)]
    public void One_scale_and_one_order_serve_the_whole_range(BeamKind kind)
    {
        var solutions = Band.Spread(21)
            .Select(hz => LabArray.Solve(Command(hz, Pencil(null) with { Kind = kind }) with { HoldLevel = Band }))
            .ToArray();
        var levelsDb = solutions.Select(solution => solution.Field().LevelDb(solution.Aims[0])).ToArray();
        Assert.Single(solutions.DistinctBy(solution => solution.Beams[0].Order));
        Assert.InRange(
            Db(solutions.Max(solution => solution.FullDriveWeight) / solutions.Min(solution => solution.FullDriveWeight)),
            0,
            0.1
        );
        Assert.InRange(levelsDb.Max() - levelsDb.Min(), 0, 0.3);
        Assert.Equal(0, solutions.Min(solution => solution.Codes.Min(codes => codes.AttenuationCode)));
        Assert.All(solutions, solution => Assert.InRange(solution.Weights.Max(weight => weight.Magnitude), 0, solution.FullDriveWeight));
    }

    [Fact]
    public void A_range_of_one_frequency_changes_nothing() =>
        Assert.Equal(
            LabArray.Solve(2e9, Pencil(4)).Codes.AsEnumerable(),
            LabArray.Solve(Command(2e9, Pencil(4)) with { HoldLevel = new(2e9, 2e9) }).Codes
        );
}
