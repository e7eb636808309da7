namespace Beamformer.EndToEnd.Tests.Controllers;

public sealed class FirmwareFuzzTests
{
    [Theory]
    [InlineData("1")]
    [InlineData("2")]
    [InlineData("3")]
    public async Task Random_input_trips_no_sanitiser_and_the_controller_gets_back_in_step(string seed)
    {
        // With addresses randomised, the address sanitiser of older compilers fails at start-up on newer kernels.
        var counts = await RunningProgram.RunOther(Repository.Program("setarch"), "-R", await FirmwareBuild.Make("fuzz"), seed, "100000");

        // The input went deep enough to meet all eight statuses and to move the wires.
        Assert.Equal(9, counts.Length);
        Assert.All(counts, line => Assert.Matches(": [1-9][0-9]*$", line));
    }
}
