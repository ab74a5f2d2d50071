// Passes a challenge from the server to the browser's passkeys, and their answer to the form around the button.
// It is apart from the islands, so that only the few pages with such a button load it.

async function challenge() {
  const response = await fetch("/api/passkeys/challenge", { method: "POST" });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.message);
  return answer;
}

async function ask(creating) {
  const { credentials } = navigator;
  return creating
    ? credentials.create({ publicKey: PublicKeyCredential.parseCreationOptionsFromJSON(JSON.parse(creating)) })
    : credentials.get({ publicKey: PublicKeyCredential.parseRequestOptionsFromJSON(await challenge()) });
}

const EXPLANATIONS = {
  NotAllowedError: "No passkey was used. Try again, or use another way.",
  InvalidStateError: "This device has a passkey for your account already.",
  SecurityError: "Passkeys work only at the host name that Vantage is set up for, such as localhost.",
};

for (const part of document.querySelectorAll(".passkey")) {
  part.hidden = !globalThis.PublicKeyCredential?.parseRequestOptionsFromJSON;
  const input = part.querySelector("input");
  const use = async () => {
    try {
      input.value = JSON.stringify(await ask(part.dataset.creating));
      input.form.submit();
    } catch (error) {
      part.querySelector(".error").textContent = EXPLANATIONS[error.name] ?? error.message;
    }
  };
  part.querySelector("button").addEventListener("click", use);
  if (part.dataset.creating) {
    // Enter in the name's field means the same as the button.
    input.form.addEventListener("submit", (event) => {
      event.preventDefault();
      use();
    });
  }
}
