using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Tests;

public class SwappedElementTests
{
    private static Wiring WiredWith(SimulationSettings simulation) =>
        new(new AntennaArray(1, 0.06), new HardwareSettings { Simulation = simulation });

    [Theory]
    [InlineData(Realism.Ideal)]
    [InlineData(Realism.Typical)]
    public void Each_channel_of_a_pair_feeds_the_other_antenna_and_takes_its_errors_along(Realism realism)
    {
        var settings = new SimulationSettings
        {
            Realism = realism,
            PhaseErrorDeg = 30,
            DeadElements = [7],
        };
        var wiring = WiredWith(settings);
        var codes = wiring.RandomCodes(new Random(1));
        using var straight = ArrayHardware.Open(wiring);
        using var swapped = ArrayHardware.Open(
            WiredWith(
                settings with
                {
                    SwappedElements =
                    [
                        [2, 3],
                        [11, 7],
                    ],
                }
            )
        );
        straight.Latch(codes, SignalPath.Transmit);
        swapped.Latch(codes, SignalPath.Transmit);

        int[] feeders = [0, 1, 3, 2, 4, 5, 6, 11, 8, 9, 10, 7];
        var drives = straight.Simulator!.Drives(2e9);
        Assert.Equal(feeders.Select(channel => drives[channel]), swapped.Simulator!.Drives(2e9));
        Assert.Equal(codes, swapped.Simulator.Codes());
    }

    [Theory]
    [InlineData(new[] { 4 }, "two different")]
    [InlineData(new[] { 4, 4 }, "two different")]
    [InlineData(new[] { 4, 5, 6 }, "two different")]
    [InlineData(new[] { 4, 12 }, "0 to 11")]
    [InlineData(new[] { 4, 1 }, "element 1 is in an earlier pair")]
    public void A_pair_that_is_no_swap_is_refused(int[] pair, string cause)
    {
        var error = Assert.Throws<InvalidInputException>(() =>
            WiredWith(
                new SimulationSettings
                {
                    SwappedElements =
                    [
                        [0, 1],
                        pair,
                    ],
                }
            )
        );
        Assert.Equal("simulation.swappedElements[1]", error.Place);
        Assert.Contains(cause, error.Problem);
    }
}
