// Send the form by XMLHttpRequest, which alone reports progress. Without scripts, it is sent as usual.
const form = document.getElementById("upload");
form.addEventListener("submit", (event) => {
  event.preventDefault();
  const bar = form.querySelector("progress"), status = form.querySelector("[role=status]");
  const request = new XMLHttpRequest();
  bar.parentElement.hidden = false;
  request.upload.onprogress = ({ loaded, total }) => {
    bar.value = loaded / total;
    status.textContent = loaded < total ? `${Math.floor((100 * loaded) / total)}% sent` : "Reading the file";
  };
  request.onerror = () => { status.textContent = "The upload was cut off. A file can have 256 MiB at most."; };
  request.onload = () => {
    if (request.status === 201) location.assign(request.getResponseHeader("Location"));
    else if (request.status === 413) status.textContent = "The file is over 256 MiB.";
    else form.submit();
  };
  request.open("POST", form.action);
  request.setRequestHeader("X-Requested-With", "XMLHttpRequest");
  request.send(new FormData(form));
});
