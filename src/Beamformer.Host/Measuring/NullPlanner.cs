using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Measuring;

internal sealed class NullPlanner(TimeProvider time)
{
    public IMeasurement Plan(NullRequest request, BeamSolver solver, bool canMoveProbe, CancellationToken cancellation) =>
        throw new NotImplementedException($"{time}{request}{solver}{canMoveProbe}{cancellation}");
}
