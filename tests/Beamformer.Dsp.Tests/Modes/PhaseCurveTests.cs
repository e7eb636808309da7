using Beamformer.Dsp.Modes;

namespace Beamformer.Dsp.Tests.Modes;

public class PhaseCurveTests
{
    [Fact]
    public void A_phase_that_stays_near_180_degrees_does_not_zigzag() =>
        Assert.Equal([-181, -179, null, -180, -182], PhaseCurve.Unwrapped([179, -179, null, 180, 178], anchor: 1));

    [Fact]
    public void A_lag_of_a_quarter_turn_for_each_250_MHz_is_a_delay_of_1_ns()
    {
        var phasesDeg = PhaseCurve.Unwrapped([0, -90, 180, 90, 0], anchor: 0);
        Assert.Equal(-360, phasesDeg[^1]);
        Assert.All(PhaseCurve.GroupDelaysS([1e9, 1.25e9, 1.5e9, 1.75e9, 2e9], phasesDeg), delayS =>
            Assert.Equal(1e-9, delayS!.Value, 1e-18)
        );
    }

    [Fact]
    public void One_frequency_has_no_delay() => Assert.Equal([null], PhaseCurve.GroupDelaysS([1e9], [10]));
}
