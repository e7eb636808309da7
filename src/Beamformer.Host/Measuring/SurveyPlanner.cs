using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Measuring;

internal sealed class SurveyPlanner(TimeProvider time)
{
    public IMeasurement Plan(SurveyRequest request, BeamSolver solver, bool canMoveProbe, CancellationToken cancellation) =>
        throw new NotImplementedException($"{time}{request}{solver}{canMoveProbe}{cancellation}");
}
