using Beamformer.Dsp;
using Beamformer.Host.Control;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Api;

internal sealed record ElementRequest(bool Enabled);

internal static class ElementRoutes
{
    public static void MapElements(this IEndpointRouteBuilder api, ArrayController controller, ElementStore store) =>
        api.MapPut("/elements/{n}", async (int n, HttpRequest request) =>
            {
                var enabled = (await request.ReadAsync<ElementRequest>()).Enabled;
                if (n < 0 || n >= controller.Setup.Array.Count)
                {
                    throw new NotFoundException($"There is no element {n}; they run from 0 to {controller.Setup.Array.Count - 1}.");
                }

                var warnings = await controller.ChangeSetupAsync(request.Source(), setup =>
                {
                    var next = InvalidInputException.Within("enabled", () =>
                        setup.WithDisabled(enabled ? setup.Array.Disabled.Remove(n) : setup.Array.Disabled.Add(n))
                    );
                    store.Save(next);
                    return next;
                });
                return LatchedResponse.Of(controller.Snapshot, warnings);
            })
            .Takes<ElementRequest>()
            .Commands()
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("Takes an element out or puts it back, remembers that, and solves the live beam again");
}
