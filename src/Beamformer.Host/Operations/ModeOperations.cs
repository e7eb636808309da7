using Beamformer.Host.Control;
using Beamformer.Host.Views;

namespace Beamformer.Host.Operations;

/// <summary>The phase modes of the array, and of the present beam.</summary>
internal sealed class ModeOperations(ArrayController controller, SolverQueue queue, ViewOperations views)
{
    /// <summary>Needs no beam. With one, the antennas are those that its path's calibration knows.</summary>
    public Task<ModesView> CurvesAsync(Caller caller, int? l, int? m) => queue.RunForAsync(caller, Lane.Analysis, cancellation =>
        {
            var snapshot = controller.Snapshot;
            var array = snapshot.Setup.Solver.For(snapshot.LatchedCommand?.Path ?? default).Array;
            return ModesView.Of(
                array,
                snapshot.Setup.File.Band,
                l ?? ModesView.PaperL,
                m ?? (l is null ? ModesView.PaperM : 0),
                cancellation
            );
        });

    public Task<SpectrumView> SpectrumAsync(Caller caller) =>
        views.OfLiveBeamAsync(caller, (snapshot, beam, cancellation) => SpectrumView.Of(snapshot.Setup.Solver, beam, cancellation));
}
