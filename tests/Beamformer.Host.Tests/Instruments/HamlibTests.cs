namespace Beamformer.Host.Tests.Instruments;

public sealed class HamlibTests
{
    /// <summary>Side by side, since nearly all the time goes on waiting for the rotators.</summary>
    [Fact]
    public Task A_calibration_and_the_default_cut_keep_within_the_stock_limits() => Task.WhenAll(Calibrate(), Cut());

    private static async Task Calibrate()
    {
        using var rotctld = await HamlibRotator.Start();
        await using var lab = await new Lab().Start();
        await lab.Calibrate("sim://", rotctld.Url);
    }

    private static async Task Cut()
    {
        using var rotctld = await HamlibRotator.Start();
        await using var lab = await new Lab().Start();
        await lab.Calibrate("sim://");
        var cut = await lab.Cut($"--vna sim:// --positioner {rotctld.Url} --theta 60 --phi 180 --step 30");
        Assert.Equal([-150, -120, -90, -60, -30, 0, 30], cut.Rows.Select(row => row[0]));
        Assert.Contains("only -150° to 30°", cut.Error);
    }
}
