using System.Text;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Beamformer.EndToEnd.Tests.Console;

public sealed class TokenDialogTests(Chromium chromium) : ConsoleTest(chromium)
{
    // Its plain base64 has a + and padding, which a subprotocol must not.
    private const string Token = "ab~console-test-token-0123456";

    [Fact]
    public async Task A_wrong_token_is_refused_and_the_right_one_steers_downloads_and_survives_a_reload()
    {
        await Serve("--token", Token);
        Api.Http.DefaultRequestHeaders.Authorization = new("Bearer", Token);
        var console = await Open(readyField: "Token");
        await Expect(console.Field("Token")).ToHaveAttributeAsync("type", "password");
        await console.Type("Token", "jeton-secr\u00e8t");
        await Expect(console.Alert("only printable ASCII")).ToBeVisibleAsync();
        await console.Type("Token", "not-the-token");
        await Expect(console.Alert("That is not the token")).ToBeVisibleAsync();

        await console.Type("Token", Token);
        await Expect(console.State).ToHaveTextAsync("Safe");
        await Expect(console.Page.GetByRole(AriaRole.Dialog)).ToBeHiddenAsync();
        await Expect(console.Field("Frequency")).ToBeEnabledAsync();
        await console.Press("Steer");
        await UntilChipsHold(ApiClient.Pencil(60, 120));
        Assert.Equal(93, Encoding.UTF8.GetString(await console.Download("Weights CSV")).Trim().Split('\n').Length);

        await console.Page.ReloadAsync();
        await Expect(console.State).ToHaveTextAsync("Active");
        await console.Press("Go safe");
        await Eventually.True(ChipsAreSafe, "the chips are safe");
    }
}
